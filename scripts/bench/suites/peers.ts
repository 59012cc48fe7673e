/** Races us against the other libraries in Node. With --charts it redraws the charts of the docs. */
import { drawCharts } from '../peers/charts.ts';
import { runHeat } from '../peers/heat.ts';
import { loadLibraries } from '../peers/libraries.ts';
import { nodeLibraries, peerBinaries } from '../peers/node-libraries.ts';
import { pickedEvents, runEvents } from '../peers/results.ts';

export default async function peers(): Promise<void> {
  const libraries = { ...(await loadLibraries(peerBinaries())), ...nodeLibraries() };
  const picked = pickedEvents().filter(({ baseline }) => baseline in libraries);
  const results = await runEvents(picked, (event, job) =>
    runHeat(event, event.jobs[job], libraries),
  );
  if (process.argv.includes('--charts')) drawCharts(results);
}
