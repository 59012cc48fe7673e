/**
 * Incompressible flow in a periodic cube, by the Fourier pseudo-spectral method:
 *
 *     ∂v̂/∂t = P·FFT(v × ω) − νk²v̂,    P = I − kk/k²,    ω̂ = ik × v̂.
 *
 * lean.ts has the six- and seven-array schedules of Cai and Chen, "A memory-saving algorithm for
 * spectral method of three-dimensional homogeneous isotropic turbulence" (2011). dealiased.ts has
 * the solver of Iovieno, Cavazzoni and Tordella, "A new technique for a parallel dealiased
 * pseudospectral Navier–Stokes code" (2001).
 *
 * Left out: forcing, single precision, and any split of the schedules over ranks. The first paper
 * names no dealiasing and the second no Runge–Kutta coefficients, so those are our choices.
 */
import { combine, type Example } from '../shared/frame.ts';
import { breakdown } from './breakdown.ts';
import { compareSolvers, inviscidVortex, orderInTime } from './known-answers.ts';

const parts = [inviscidVortex, compareSolvers, orderInTime, breakdown];

export const example: Example = {
  summary: 'Periodic turbulence in six or seven arrays, and with a dealiased transpose',
  run: (context) => combine(parts.map((part) => part(context))),
};
