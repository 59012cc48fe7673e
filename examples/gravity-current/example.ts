/**
 * Rotating Boussinesq flow between two no-slip walls, after Salinas, Cantero and Dari, "Simulaciones
 * pseudo-espectrales de alto desempeño de corrientes de gravedad" (2014):
 *
 *     Du/Dt = −∇p + ∇²u/Re + (2Cv, −2Cu, −ρ),    ∇·u = 0,    Dρ/Dt = ∇²ρ/Pe.
 *
 * Fields are Fourier series in x and y, and values at Chebyshev points in z. As in the paper, nothing
 * is dealiased, and the projection leaves a slip at the walls that shrinks with the time step.
 *
 * Left out: parallel file input and output, and the cluster timings. Complex values stay interleaved,
 * where the paper parts them, and the columns are shared out by kx, where it uses ky. It gives no
 * wall conditions and no physical test, so those are our choices.
 */
import { combine, type Example } from '../shared/frame.ts';
import { convectionOnset } from './convection.ts';
import { eigenvalues, ranksAgree, rotatingDecay } from './known-answers.ts';
import { lockRelease } from './lock-release.ts';

const parts = [lockRelease, eigenvalues, rotatingDecay, convectionOnset, ranksAgree];

export const example: Example = {
  summary: 'Rotating Boussinesq flow between walls: Fourier–Chebyshev, on slabs',
  run: (context) => combine(parts.map((part) => part(context))),
};
