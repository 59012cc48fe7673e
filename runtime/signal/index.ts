export { convolutionPlan } from './convolution-plan.ts';
export type { ConvolutionPlan, ConvolutionSpec } from './convolution-plan.ts';
export { convolve, correlate } from './convolve.ts';
export { firFilter } from './fir-filter.ts';
export type { FirFilter, FirFilterOptions } from './fir-filter.ts';
export type { ConvolveOptions } from './task.ts';
