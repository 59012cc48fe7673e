/** The elements across the channel, and the modal basis that each of them has. */
import { Matrix } from 'ml-matrix';
import { derivativeMatrix, jacobi, lobattoRule } from '../shared/legendre.ts';

/** From −1 to 1, closer together at the walls: the paper's Eq. 8, with α = 0.5 and β = 1.1. */
export function elementEdges(elements: number): number[] {
  return Array.from({ length: elements + 1 }, (_, edge) => {
    const q = 21 ** ((2 * edge) / elements - 1);
    return (1.1 * (q - 1)) / (q + 1);
  });
}

/** Only the first and last modes are not zero at an edge, so only they couple two elements. */
function mode(p: number, degree: number, xi: number): number {
  if (p === 0) return (1 - xi) / 2;
  if (p === degree) return (1 + xi) / 2;
  return ((1 - xi * xi) / 4) * jacobi(p - 1, 1, xi);
}

export type Operator = 'values' | 'slopes' | 'testValues' | 'testSlopes' | 'mass' | 'stiffness';

export interface Basis {
  /** The quadrature points on [−1, 1]. */
  readonly nodes: readonly number[];
  /**
   * `values` and `slopes` go from coefficients to the points. `testValues` and `testSlopes` come
   * back, as integrals against each mode or its slope. `mass` and `stiffness` do both.
   */
  readonly matrices: Record<Operator, number[][]>;
}

/** The modes are nearly orthogonal. Where a zero is exact, a generated kernel does no work. */
const withExactZeros = (matrix: Matrix): number[][] =>
  matrix.to2DArray().map((row) => row.map((entry) => (Math.abs(entry) < 1e-13 ? 0 : entry)));

export function createBasis(degree: number): Basis {
  // Half as many points again as the linear terms need, so that products do not alias.
  const rule = lobattoRule(Math.ceil(1.5 * (degree + 2)));
  const values = new Matrix(
    rule.nodes.map((xi) => Array.from({ length: degree + 1 }, (_, p) => mode(p, degree, xi))),
  );
  const slopes = new Matrix(derivativeMatrix(rule)).mmul(values);
  const test = (matrix: Matrix): Matrix => matrix.transpose().mulRowVector([...rule.weights]);
  return {
    nodes: rule.nodes,
    matrices: {
      values: withExactZeros(values),
      slopes: withExactZeros(slopes),
      testValues: withExactZeros(test(values)),
      testSlopes: withExactZeros(test(slopes)),
      mass: withExactZeros(test(values).mmul(values)),
      stiffness: withExactZeros(test(slopes).mmul(slopes)),
    },
  };
}
