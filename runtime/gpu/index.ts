export type { GpuConvolution, GpuPlan } from '../../generated/gpu/host.ts';
export { gpuPlan } from './plan.ts';
export type { GpuConvolutionSpec, GpuSpec } from './spec.ts';
