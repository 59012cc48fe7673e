/** Jacobi polynomials, the Gauss rules on [−1, 1], and matrices that act on values at nodes. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export interface Rule {
  /** Ascending. */
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The Jacobi polynomial of degree n for the weight (1 − x²)^a. For a = 0 it is Legendre's. */
export function jacobi(n: number, a: number, x: number): number {
  let [before, value] = [0, 1];
  for (let k = 1; k <= n; k++) {
    const next = (2 * (k + a) - 1) * x * value - (k + a - 1) * before;
    [before, value] = [value, ((k + a) * next) / (k * (k + 2 * a))];
  }
  return value;
}

const jacobiSlope = (n: number, a: number, x: number): number =>
  ((n + 2 * a + 1) / 2) * jacobi(n - 1, a + 1, x);

/** The eigenvalues of the recurrence, polished by a Newton step. They are exactly symmetric. */
function jacobiRoots(n: number, a: number): number[] {
  const recurrence = Matrix.zeros(n, n);
  for (let k = 1; k < n; k++) {
    const entry = Math.sqrt((k * (k + 2 * a)) / (4 * (k + a) ** 2 - 1));
    recurrence.set(k, k - 1, entry).set(k - 1, k, entry);
  }
  const roots = new EigenvalueDecomposition(recurrence).realEigenvalues
    .sort((x, y) => x - y)
    .map((x) => x - jacobi(n, a, x) / jacobiSlope(n, a, x));
  return roots.map((x, i) => (x - roots[n - 1 - i]) / 2);
}

/** Exact to degree 2·points − 1. */
export function gaussRule(points: number): Rule {
  const nodes = jacobiRoots(points, 0);
  return { nodes, weights: nodes.map((x) => 2 / ((1 - x * x) * jacobiSlope(points, 0, x) ** 2)) };
}

/** Includes both ends, and is exact to degree 2·points − 3. */
export function lobattoRule(points: number): Rule {
  const n = points - 1;
  const nodes = [-1, ...jacobiRoots(n - 1, 1), 1];
  return { nodes, weights: nodes.map((x) => 2 / (n * points * jacobi(n, 0, x) ** 2)) };
}

/** From a polynomial's values at the Lobatto nodes to its slopes there. */
export function derivativeMatrix({ nodes }: Rule): number[][] {
  const n = nodes.length - 1;
  const legendre = nodes.map((x) => jacobi(n, 0, x));
  const diagonal = (x: number): number => (Math.abs(x) === 1 ? (x * n * (n + 1)) / 4 : 0);
  return nodes.map((x, i) =>
    nodes.map((y, j) => (i === j ? diagonal(x) : legendre[i] / (legendre[j] * (x - y)))),
  );
}

/** From a polynomial's values at some nodes to its values at others. */
export function interpolationMatrix(from: readonly number[], to: readonly number[]): number[][] {
  return to.map((x) =>
    from.map((own) => from.reduce((p, y) => (y === own ? p : (p * (x - y)) / (own - y)), 1)),
  );
}

export const transposed = (rows: number[][]): number[][] =>
  new Matrix(rows).transpose().to2DArray();
