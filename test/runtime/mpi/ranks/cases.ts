import { gridCases } from './grids.ts';
import { lineCases } from './lines.ts';
import { messageCases } from './messages.ts';
import { poissonCases } from './poisson.ts';

export const cases = { ...messageCases, ...gridCases, ...lineCases, ...poissonCases };

/** One rank under mpirun transforms just as a lone process does, so it skips the rest. */
export const namesFor = (ranks) =>
  ranks === '1'
    ? [...Object.keys(messageCases), ...Object.keys(gridCases).slice(0, 2)]
    : Object.keys(cases);
