import { sumOf } from '../shared/pointwise.ts';
import type { Operator } from './grid.ts';

/** Give it each step's rate, and it extrapolates to the middle of the step. The first is Euler's. */
export function adamsBashforth(): Operator {
  let previous: Float64Array | undefined;
  return (rate) => {
    const midway = sumOf([1.5, rate], [-0.5, previous ?? rate]);
    previous = rate;
    return midway;
  };
}
