/**
 * Solves u″ − αu = f between two walls, for every Fourier mode at once. A spectrum is stored as
 * columns: each mode's complex values at the Chebyshev points, from the top wall to the bottom.
 * The second derivative is diagonalised once, as TΛT⁻¹, so any α costs just two products.
 */
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { differentiationMatrix } from './chebyshev.ts';

export type ColumnOperator = (columns: Float64Array) => Float64Array;

/** Multiplies each column by a real, square matrix. */
export function columnOperator(matrix: Matrix): ColumnOperator {
  const n = matrix.rows;
  const entries = Float64Array.from(matrix.to1DArray());
  return (columns) => {
    const result = new Float64Array(columns.length);
    for (let top = 0; top < columns.length; top += 2 * n) {
      // Two rows at a time share their reads of the column. An odd last row is paired with itself.
      for (let i = 0; i < n; i += 2) {
        const next = Math.min(i + 1, n - 1);
        let re = 0;
        let im = 0;
        let nextRe = 0;
        let nextIm = 0;
        for (let j = 0, at = top; j < n; j++, at += 2) {
          const entry = entries[i * n + j];
          const nextEntry = entries[next * n + j];
          re += entry * columns[at];
          im += entry * columns[at + 1];
          nextRe += nextEntry * columns[at];
          nextIm += nextEntry * columns[at + 1];
        }
        result[top + 2 * i] = re;
        result[top + 2 * i + 1] = im;
        result[top + 2 * next] = nextRe;
        result[top + 2 * next + 1] = nextIm;
      }
    }
    return result;
  };
}

/** What is given at the walls: u, or u′. */
export type WallCondition = 'value' | 'slope';

export class Helmholtz {
  /** Of the second derivative, under the wall condition. */
  readonly eigenvalues: readonly number[];
  private readonly points: number;
  private readonly toEigenvectors: ColumnOperator;
  private readonly fromEigenvectors: ColumnOperator;

  constructor(points: number, height: number, condition: WallCondition) {
    const d1 = differentiationMatrix(points, height);
    const walls = [0, points - 1];
    const inside = Array.from({ length: points - 2 }, (_, i) => i + 1);

    // `complete` takes the values inside and the data at the walls to the values everywhere.
    const constraints = Matrix.eye(points);
    if (condition === 'slope') for (const wall of walls) constraints.setRow(wall, d1.getRow(wall));
    const complete = inverse(constraints);
    const d2 = d1.mmul(d1).mmul(complete);

    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
      d2.selection(inside, inside),
    );
    const t = Matrix.eye(points).setSubMatrix(eigenvectorMatrix, 1, 1);
    // The wall data's share of the second derivative moves to the right side.
    const moveWalls = Matrix.eye(points);
    for (const i of inside) for (const wall of walls) moveWalls.set(i, wall, -d2.get(i, wall));

    this.points = points;
    // A constant's eigenvalue is zero but for rounding, and every other is at least π²/height².
    this.eigenvalues = realEigenvalues.map((value) => (-value * height ** 2 < 1 ? 0 : value));
    this.toEigenvectors = columnOperator(inverse(t).mmul(moveWalls));
    this.fromEigenvectors = columnOperator(complete.mmul(t));
  }

  /**
   * Solves (d²/dz² − k² − shift)ᵖ u = f, with one k² for each column. At the walls, f holds the data
   * of the condition, which must be zero if the power p is above 1. A free constant is set to zero.
   */
  solve(f: Float64Array, kSquared: Float64Array, shift: number, power = 1): Float64Array {
    const { points, eigenvalues } = this;
    const terms = this.toEigenvectors(f);
    for (let column = 0; column < kSquared.length; column++) {
      for (let i = 1; i < points - 1; i++) {
        const divisor = eigenvalues[i - 1] - kSquared[column] - shift;
        const factor = divisor === 0 ? 0 : 1 / divisor;
        for (let repeat = 0; repeat < power; repeat++) {
          terms[2 * (column * points + i)] *= factor;
          terms[2 * (column * points + i) + 1] *= factor;
        }
      }
    }
    return this.fromEigenvectors(terms);
  }

  /** Sets the wall data of `f` to zero, except in the mean mode, the first column, if `mean` is given. */
  withWalls(f: Float64Array, mean?: readonly [top: number, bottom: number]): Float64Array {
    const length = 2 * this.points;
    for (let top = 0; top < f.length; top += length) {
      f.fill(0, top, top + 2).fill(0, top + length - 2, top + length);
    }
    if (mean) [f[0], f[length - 2]] = mean;
    return f;
  }

  /** Adds the wall values of `u` to the wall data of `f`. */
  addWalls(f: Float64Array, u: Float64Array): void {
    const length = 2 * this.points;
    const walls = [0, 1, length - 2, length - 1];
    for (let top = 0; top < f.length; top += length)
      for (const at of walls) f[top + at] += u[top + at];
  }
}
