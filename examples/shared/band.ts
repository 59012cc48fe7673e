/** Finite differences on uneven nodes, as real band matrices that act on complex vectors. */
import { Matrix, solve } from 'ml-matrix';

/** The weights at `nodes` for a derivative at `point`: exact for polynomials of their degree. */
export function differenceWeights(
  nodes: readonly number[],
  point: number,
  order: number,
): number[] {
  const span = Math.max(...nodes) - Math.min(...nodes);
  const powers = nodes.map((_, power) => nodes.map((node) => ((node - point) / span) ** power));
  const derivatives = nodes.map((_, power) => monomialDerivative(power, order, 0) / span ** order);
  return solve(new Matrix(powers), Matrix.columnVector(derivatives)).to1DArray();
}

/** A derivative of x ** power. */
export function monomialDerivative(power: number, order: number, x: number): number {
  if (order === 0) return x ** power;
  return power === 0 ? 0 : power * monomialDerivative(power - 1, order - 1, x);
}

/** The first column of a row's stencil, which is centred except near the ends. */
export function stencilStart(row: number, size: number, width: number): number {
  return Math.max(0, Math.min(size - width, row - (width >> 1)));
}

/** A square matrix with one stencil of weights in each row. */
export class Band {
  readonly size: number;
  readonly width: number;
  readonly weights: Float64Array;

  constructor(rows: readonly (readonly number[])[]) {
    this.size = rows.length;
    this.width = rows[0].length;
    this.weights = Float64Array.from(rows.flat());
  }

  /** Σ factor × band. A factor may depend on the row. */
  static sum(
    ...terms: (readonly [factor: number | ((row: number) => number), band: Band])[]
  ): Band {
    const { size, width } = terms[0][1];
    const rows = Array.from({ length: size }, () => new Array<number>(width).fill(0));
    for (const [factor, { weights }] of terms) {
      rows.forEach((row, i) => {
        const scale = typeof factor === 'number' ? factor : factor(i);
        for (let j = 0; j < width; j++) row[j] += scale * weights[i * width + j];
      });
    }
    return new Band(rows);
  }

  /** y += (re + i im) × this × x */
  addProduct(y: Float64Array, x: Float64Array, re = 1, im = 0): Float64Array {
    const { size, width, weights } = this;
    for (let row = 0; row < size; row++) {
      let at = 2 * stencilStart(row, size, width);
      let sumRe = 0;
      let sumIm = 0;
      for (let j = row * width, end = j + width; j < end; j++, at += 2) {
        sumRe += weights[j] * x[at];
        sumIm += weights[j] * x[at + 1];
      }
      y[2 * row] += re * sumRe - im * sumIm;
      y[2 * row + 1] += re * sumIm + im * sumRe;
    }
    return y;
  }
}

/** LU factors, which fit in the band because no rows are exchanged. */
export class BandSolver {
  private readonly band: Band;
  private readonly factors: Float64Array;

  constructor(band: Band) {
    const { size, width } = (this.band = band);
    const factors = (this.factors = band.weights.slice());
    const start = (row: number): number => stencilStart(row, size, width);
    const at = (row: number, column: number): number => row * width + column - start(row);
    for (let row = 0; row < size; row++) {
      for (let pivot = start(row); pivot < row; pivot++) {
        const multiple = (factors[at(row, pivot)] *= factors[at(pivot, pivot)]);
        for (let column = pivot + 1; column < start(pivot) + width; column++) {
          factors[at(row, column)] -= multiple * factors[at(pivot, column)];
        }
      }
      factors[at(row, row)] = 1 / factors[at(row, row)];
    }
  }

  /** Overwrites a right-hand side with its solution. */
  solve(x: Float64Array): Float64Array {
    const { size, width } = this.band;
    for (let row = 0; row < size; row++) {
      this.substitute(x, row, stencilStart(row, size, width), row, 1);
    }
    for (let row = size - 1; row >= 0; row--) {
      const start = stencilStart(row, size, width);
      this.substitute(x, row, row + 1, start + width, this.factors[row * width + row - start]);
    }
    return x;
  }

  private substitute(x: Float64Array, row: number, from: number, to: number, scale: number): void {
    const { factors, band } = this;
    const base = row * band.width - stencilStart(row, band.size, band.width);
    let re = x[2 * row];
    let im = x[2 * row + 1];
    for (let column = from; column < to; column++) {
      re -= factors[base + column] * x[2 * column];
      im -= factors[base + column] * x[2 * column + 1];
    }
    x[2 * row] = scale * re;
    x[2 * row + 1] = scale * im;
  }
}
