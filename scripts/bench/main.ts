/** `npm run bench [suite...]`. A suite is a file in `suites/` whose default export prints its tables. */
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';

const folder = new URL('suites/', import.meta.url);
const available = readdirSync(folder).map((file) => file.replace(/\.ts$/, ''));
const asked = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
const unknown = asked.find((name) => !available.includes(name));
if (unknown) {
  console.error(`There is no suite '${unknown}'. Choose from: ${available.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, Node ${process.versions.node}. Ratios above 1 are in our favour.`);
for (const name of asked.length > 0 ? asked : ['peers']) {
  const suite: { default(): Promise<void> | void } = await import(
    new URL(`${name}.ts`, folder).href
  );
  await suite.default();
}
if (asked.length === 0) console.log(`\nOther suites: npm run bench -- ${available.join(' | ')}`);
