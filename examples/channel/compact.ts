/**
 * Compact differences across the channel. Every derivative is a ratio of five-point stencils with
 * one denominator: d0 (Dⁿf) = dn f, to fourth order. So multiplying an equation by d0 leaves it
 * pentadiagonal, even with a fourth derivative in it.
 */
import { Matrix, solve } from 'ml-matrix';
import {
  Band,
  BandSolver,
  differenceWeights,
  monomialDerivative,
  stencilStart,
} from '../shared/band.ts';

const width = 5;
const stretch = 1.6;

type Stencils = Record<'d0' | 'd1' | 'd2' | 'd4', number[]>;

/** The stencils at the middle one of five nodes. */
export function compactWeights(nodes: readonly number[]): Stencils {
  const h = (nodes[4] - nodes[0]) / 4;
  const x = nodes.map((node) => (node - nodes[2]) / h);
  // Ten unknowns: d4(t) = d0(t⁗) for t = 1, x, …, x⁸, and d0 sums to 1.
  const conditions = Array.from({ length: 9 }, (_, power) => [
    ...x.map((at) => -monomialDerivative(power, 4, at)),
    ...x.map((at) => at ** power),
  ]);
  const system = new Matrix([...conditions, [1, 1, 1, 1, 1, 0, 0, 0, 0, 0]]);
  const d0 = solve(system, Matrix.zeros(10, 1).set(9, 0, 1))
    .to1DArray()
    .slice(0, width);
  // Then dn(t) = d0(Dⁿt) up to x⁴: the plain differences at the five nodes, averaged by d0.
  const derivative = (order: number): number[] => {
    const plain = new Matrix(nodes.map((node) => differenceWeights(nodes, node, order)));
    return Matrix.rowVector(d0).mmul(plain).to1DArray();
  };
  return { d0, d1: derivative(1), d2: derivative(2), d4: derivative(4) };
}

/** Planes that crowd towards the walls at y = ±1, with one ghost plane outside each. */
export class CompactGrid {
  readonly y: readonly number[];
  /** Simpson's rule for the mean over the channel. */
  readonly meanWeights: readonly number[];
  /** These are zero in the rows of the walls and the ghosts, which take boundary conditions. */
  readonly d0: Band;
  readonly d1: Band;
  readonly d2: Band;
  readonly d4: Band;
  /** The rows for f = Df = 0. */
  readonly clamped: Band;
  /** The rows for f = 0. The ghost is extrapolated, by D⁴f = 0. */
  readonly pinned: Band;
  private readonly numerator: Band;
  private readonly denominator: BandSolver;

  /** `intervals` must be even. */
  constructor(intervals: number) {
    const size = intervals + 3;
    const s = Array.from({ length: size }, (_, i) => (2 * (i - 1)) / intervals - 1);
    const y = (this.y = s.map((at) => Math.tanh(stretch * at) / Math.tanh(stretch)));
    /** 0 for a ghost, 1 for a wall, and more inside. */
    const depth = (row: number): number => Math.min(row, size - 1 - row);
    this.meanWeights = s.map((at, row) => {
      const simpson = [0, 1][depth(row)] ?? (row % 2 === 0 ? 4 : 2);
      const slope = stretch / Math.cosh(stretch * at) ** 2 / Math.tanh(stretch);
      return (simpson * slope) / (3 * intervals);
    });

    const nodes = (row: number): number[] =>
      y.slice(stencilStart(row, size, width)).slice(0, width);
    const none = new Array<number>(width).fill(0);
    const stencils = y.map((_, row) => (depth(row) > 1 ? compactWeights(nodes(row)) : undefined));
    [this.d0, this.d1, this.d2, this.d4] = (['d0', 'd1', 'd2', 'd4'] as const).map(
      (name) => new Band(stencils.map((stencil) => stencil?.[name] ?? none)),
    );

    const plain = (row: number, order: number, point = y[row]): number[] =>
      differenceWeights(nodes(row), point, order);
    const edges = (weights: (row: number) => number[]): Band =>
      new Band(y.map((_, row) => (depth(row) > 1 ? none : weights(row))));
    const conditions = (order: number): Band =>
      edges((row) => plain(row, depth(row) === 0 ? order : 0, Math.sign(y[row])));
    this.clamped = conditions(1);
    this.pinned = conditions(4);
    this.numerator = Band.sum([1, this.d1], [1, edges((row) => plain(row, 1))]);
    this.denominator = new BandSolver(Band.sum([1, this.d0], [1, edges((row) => plain(row, 0))]));
  }

  /** Writes Df into `slope`. */
  differentiate(f: Float64Array, slope: Float64Array): Float64Array {
    return this.denominator.solve(this.numerator.addProduct(slope.fill(0), f));
  }

  /** The mean of |f|² over the channel. */
  meanSquare(f: Float64Array): number {
    return this.meanWeights.reduce((sum, w, i) => sum + w * (f[2 * i] ** 2 + f[2 * i + 1] ** 2), 0);
  }
}
