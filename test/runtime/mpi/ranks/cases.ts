import { gridCases } from './grids.ts';
import { lineCases } from './lines.ts';
import { messageCases } from './messages.ts';
import { poissonCases } from './poisson.ts';

export const cases = { ...messageCases, ...gridCases, ...lineCases, ...poissonCases };
