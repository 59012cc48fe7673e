export type { Plan } from './create-plan.ts';
export type { ComplexArray, NdInput, RealArray } from './functions/arrays.ts';
export { fft, fft2, fftn, ifft, ifft2, ifftn } from './functions/fft.ts';
export { fht, fhtoffset, ifht } from './functions/hankel.ts';
export {
  fftfreq,
  fftshift,
  ifftshift,
  nextFastLen,
  prevFastLen,
  rfftfreq,
} from './functions/helpers.ts';
export type { AxesOptions, AxisOptions } from './functions/options.ts';
export { abs, angle, complex, imag, real } from './functions/parts.ts';
export { irfft, irfft2, irfftn, rfft, rfft2, rfftn } from './functions/rfft.ts';
export { hfft, hfft2, hfftn, ihfft, ihfft2, ihfftn } from './functions/rfft.ts';
export type { HalfSpectrum } from './functions/rfft.ts';
export { dct, dctn, dst, dstn, idct, idctn, idst, idstn } from './functions/trigonometric.ts';
export { dht, dhtn, idht, idhtn, iwt, iwtn, wt, wtn } from './functions/trigonometric.ts';
export { imdct, mdct } from './functions/trigonometric.ts';
export { fftBins, shiftedFftn, shiftedIfftn } from './functions/variants.ts';
export type { ShiftOptions } from './functions/variants.ts';
export { plan } from './plan.ts';
export type { PlanSpec } from './plan.ts';
export type { Kind, Norm } from './spec/kinds.ts';
export type { Precision, Spec } from './spec/spec.ts';
