export { parallelPlan } from './plan.ts';
export type { ParallelPlan, ParallelSpec } from './plan.ts';
