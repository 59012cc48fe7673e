/** Collocation between two walls, on the points of fftsmith's `chebyshev` basis. */
import { Matrix } from 'ml-matrix';

/** `count` points from height/2 down to −height/2, crowded at the walls. */
export function chebyshevPoints(count: number, height = 2): Float64Array {
  const angle = (j: number): number => (Math.PI * (count - 1 - 2 * j)) / (2 * (count - 1));
  return Float64Array.from({ length: count }, (_, j) => (height / 2) * Math.sin(angle(j)));
}

/** Takes values at the points to the slopes of the polynomial through them. */
export function differentiationMatrix(count: number, height = 2): Matrix {
  const z = chebyshevPoints(count, height);
  const weight = (j: number): number => (-1) ** j * (j === 0 || j === count - 1 ? 0.5 : 1);
  const rows = Array.from(z, (_, i) => {
    const row = z.map((_, j) => (i === j ? 0 : weight(j) / weight(i) / (z[i] - z[j])));
    // A constant has no slope. This rounds better than the diagonal's own formula.
    row[i] = -row.reduce((sum, entry) => sum + entry);
    return row;
  });
  return new Matrix(rows);
}

/** Clenshaw–Curtis: the integral from wall to wall is the sum of these times the values. */
export function quadratureWeights(count: number, height = 2): Float64Array {
  const last = count - 1;
  const halvedAtEnds = (j: number): number => (j === 0 || j === last ? 0.5 : 1);
  return Float64Array.from({ length: count }, (_, j) => {
    let sum = 0;
    for (let k = 0; k <= last; k += 2) {
      sum += (halvedAtEnds(k) * Math.cos((Math.PI * j * k) / last)) / (1 - k * k);
    }
    return (2 * height * halvedAtEnds(j) * sum) / last;
  });
}
