/**
 * Seven-point differences along the radius. There is no node on the axis: a stencil that crosses it
 * lands on the far side of the pipe, where a function of order n, which goes as rⁿ, is (−1)ⁿ times
 * itself. A scalar's mode exp(imθ) has order m, and u± = u_r ± i u_θ has order m ± 1.
 */
import { Band, BandSolver, differenceWeights, stencilStart } from '../shared/band.ts';

const width = 7;

/** Chebyshev points, less those that crowd the axis, and shifted to straddle it evenly. */
function radialNodes(count: number): number[] {
  const n = count + Math.floor(Math.sqrt(count));
  let r = Array.from(
    { length: count },
    (_, i) => (1 + Math.cos((Math.PI * (count - 1 - i)) / n)) / 2,
  );
  for (let round = 0; round < 10; round++) {
    const shift = 1.5 * r[0] - 0.5 * r[1];
    r = r.map((at) => at * (1 + shift) - shift);
  }
  return r;
}

function foldedDerivative(r: readonly number[], order: number, parity: number): Band {
  const rows = r.map((point, row) => {
    const first = Math.min(row - (width >> 1), r.length - width);
    const nodes = Array.from({ length: width }, (_, j) => r[first + j] ?? -r[-1 - first - j]);
    const folded = new Array<number>(width).fill(0);
    differenceWeights(nodes, point, order).forEach((weight, j) => {
      if (first + j < 0) folded[-1 - first - j] += parity * weight;
      else folded[first + j - stencilStart(row, r.length, width)] += weight;
    });
    return folded;
  });
  return new Band(rows);
}

export class RadialGrid {
  /** Ascending, to the wall at 1. */
  readonly r: readonly number[];
  /** Where the wall's value is, in a complex vector. */
  readonly wall: number;
  readonly identity: Band;
  /** For even and for odd orders. */
  private readonly first: readonly Band[];
  private readonly second: readonly Band[];
  private readonly poisson: BandSolver;

  constructor(count: number) {
    this.r = radialNodes(count);
    this.wall = 2 * (count - 1);
    this.identity = foldedDerivative(this.r, 0, 1);
    this.first = [1, -1].map((parity) => foldedDerivative(this.r, 1, parity));
    this.second = [1, -1].map((parity) => foldedDerivative(this.r, 2, parity));
    this.poisson = this.solver(this.laplacian(0, 0), this.identity);
  }

  slope(n: number): Band {
    return this.first[n & 1];
  }

  /** D − n/r, which takes order n to n + 1. */
  raise(n: number): Band {
    return Band.sum([1, this.slope(n)], [(i) => -n / this.r[i], this.identity]);
  }

  /** D + n/r, which takes order n to n − 1. */
  lower(n: number): Band {
    return this.raise(-n);
  }

  /** D² + D/r − n²/r² − k² */
  laplacian(n: number, k: number): Band {
    return Band.sum(
      [1, this.second[n & 1]],
      [(i) => 1 / this.r[i], this.slope(n)],
      [(i) => -((n / this.r[i]) ** 2) - k ** 2, this.identity],
    );
  }

  /** Inverts `inside`, with the wall's row taken from `condition`. */
  solver(inside: Band, condition: Band): BandSolver {
    const atWall = (row: number): number => Number(row === this.r.length - 1);
    return new BandSolver(Band.sum([(row) => 1 - atWall(row), inside], [atWall, condition]));
  }

  /** The mean of an axisymmetric f over the section. By Gauss, it is 2φ′(1) where ∇²φ = f. */
  mean(f: Float64Array): number {
    const potential = this.poisson.solve(f.with(this.wall, 0));
    return 2 * this.slope(0).addProduct(new Float64Array(f.length), potential)[this.wall];
  }
}
