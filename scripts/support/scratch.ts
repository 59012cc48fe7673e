import type { ProductPlan } from '../../runtime/spectral/index.ts';

/** The bytes that a plan holds besides its inputs and outputs: scratch, tables and steps. */
export const scratchOf = ({ bytes, inputs, outputs }: ProductPlan): number =>
  [...inputs, ...outputs].reduce((rest, array) => rest - array.byteLength, bytes);
