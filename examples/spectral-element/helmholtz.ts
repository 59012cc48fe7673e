/**
 * H = νA + σB, the weak form of σu − ν∇²u. B is the diagonal mass matrix, and
 *
 *   A u = Σ_ab D_aᵀ (G_ab ∘ D_b u),   G_ab = B Σ_k (∂r_a/∂x_k)(∂r_b/∂x_k).
 *
 * So H costs 2d small matrix products on each element, and one summation of the shared nodes.
 */
import { conjugateGradients, type Solver } from '../shared/conjugate-gradients.ts';
import { derivativeMatrix } from '../shared/legendre.ts';
import { addProduct, addScaled, type Space } from './space.ts';

export interface Helmholtz {
  /** Solves H x = b for a summed b, with x = 0 on the boundary. */
  readonly solve: Solver;
  /** Moves the interior of u towards H u = load. The load is not yet summed, and is overwritten. */
  relax(u: Float64Array, load: Float64Array, tolerance: number): number;
}

/** The diagonal of A before summation, less the cross terms that skewed corners have. */
function stiffnessDiagonal({ rule, shape, mass }: Space, g: Float64Array[][]): Float64Array {
  const d = derivativeMatrix(rule);
  const points = shape[0];
  return mass.map((_, node) => {
    let entry = 0;
    for (const a of shape.keys()) {
      const stride = points ** (shape.length - 1 - a);
      const i = Math.floor(node / stride) % points;
      for (let m = 0; m < points; m++) entry += d[m][i] ** 2 * g[a][a][node + (m - i) * stride];
    }
    return entry;
  });
}

export function createHelmholtz(space: Space, viscosity: number, sigma: number): Helmholtz {
  const { comm, mass, metric, derivatives, transposes, interior, sum } = space;
  const g = metric.map((a) =>
    metric.map((b) =>
      mass.map((m, i) => viscosity * m * a.reduce((dot, _, k) => dot + a[k][i] * b[k][i], 0)),
    ),
  );

  function applyOnElements(u: Float64Array, result: Float64Array): void {
    for (let i = 0; i < u.length; i++) result[i] = sigma * mass[i] * u[i];
    for (const derivative of derivatives) {
      derivative.input.set(u);
      derivative.run();
    }
    transposes.forEach((transpose, a) => {
      transpose.input.fill(0);
      derivatives.forEach(({ output }, b) => addProduct(transpose.input, g[a][b], output));
      addScaled(result, 1, transpose.run());
    });
  }

  const diagonal = sum(stiffnessDiagonal(space, g).map((entry, i) => entry + sigma * mass[i]));
  const solve = conjugateGradients({
    comm,
    count: 1,
    apply(u, result) {
      applyOnElements(u, result);
      sum(result);
    },
    inverseDiagonal: diagonal.map((entry, i) => interior[i] / entry),
    shares: sum(mass.map(() => 1)).map((copies) => 1 / copies),
  });

  const work = new Float64Array(mass.length);
  return {
    solve,
    relax(u, load, tolerance) {
      applyOnElements(u, work);
      addScaled(load, -1, work);
      const iterations = solve(sum(load), work, tolerance);
      addScaled(u, 1, work);
      return iterations;
    },
  };
}
