export type { Plan } from './create-plan.ts';
export type { ComplexArray, NdInput, RealArray } from './functions/arrays.ts';
export { fft, ifft } from './functions/fft.ts';
export { abs, angle, complex, imag, real } from './functions/parts.ts';
export { plan } from './plan.ts';
export type { PlanSpec } from './plan.ts';
export type { Kind, Norm } from './spec/kinds.ts';
export type { Precision, Spec } from './spec/spec.ts';
