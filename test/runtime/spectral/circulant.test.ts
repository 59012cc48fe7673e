import { describe, expect, test } from 'vitest';
import { circulantPlan } from '../../../runtime/spectral/index.ts';
import { builds, indices, randomNumbers, relativeError, runOnce } from './support.ts';

/** (C₁ + J C₂) x, by the definition. */
function multiply({ column, reversed, skew = false, blockSize: m = 1 }, x) {
  const n = column.length / m;
  const entry = (c, i, j, p, q) =>
    (skew && j > i ? -1 : 1) * c[((i - j + n) % n) * m + ((p - q + m) % m)];
  return Float64Array.from(column, (_, row) => {
    const [i, p] = [Math.floor(row / m), row % m];
    let sum = 0;
    for (let j = 0; j < n; j++) {
      for (let q = 0; q < m; q++) {
        const second = reversed ? entry(reversed, n - 1 - i, j, p, q) : 0;
        sum += (entry(column, i, j, p, q) + second) * x[j * m + q];
      }
    }
    return sum;
  });
}

describe('the examples of Bao and Li', () => {
  /** They give first rows: of blocks l = 1 to n, and of entries q within each. */
  const fromRow = (n, m, entry) =>
    indices([n, m]).map(([i, p]) => (i === 0 ? 1 : -1) * entry(1 + ((n - i) % n), (m - p) % m));

  const solve = (n, m, first, second) => {
    const spec = {
      column: fromRow(n, m, first),
      reversed: fromRow(n, m, second),
      skew: true,
      blockSize: m,
    };
    const y = spec.column.map((_, i) => i + 1);
    const b = multiply(spec, y);
    const plan = circulantPlan(spec);
    const x = runOnce(plan, b);
    return { spec, x, y, b, rank: plan.rank, residual: relativeError(multiply(spec, x), b) };
  };

  test('example 1 has one solution', () => {
    const { x, y, rank, residual } = solve(
      900,
      1,
      (l) => 1 / (2 * (900 - l) + 6),
      (l) => 1 / (2 * l + 2),
    );
    expect(rank).toBe(900);
    expect(residual).toBeLessThan(1e-14);
    expect(relativeError(x, y)).toBeLessThan(1e-13);
  });

  test('example 2 is singular but consistent, until its right side is disturbed', () => {
    const { spec, b, rank, residual } = solve(
      128,
      8,
      (l, q) => 2 * (129 - l) + 7 - q,
      (l, q) => 2 * (l - 1) + 7 - q,
    );
    expect(rank).toBe(576);
    expect(residual).toBeLessThan(1e-14);
    expect(() => runOnce(circulantPlan(spec), b.with(5, b[5] * 1.000001))).toThrow(
      /no solution.*rank 576/,
    );
  });
});

test.each(builds)('solves every small shape, in $precision on $backend', (build) => {
  for (const [i, j, variant] of indices([7, 4, 4])) {
    const [n, blockSize] = [[1, 2, 3, 4, 5, 8, 17][i], [1, 2, 3, 6][j]];
    const [column, second, x] = [1, 2, 3].map((seed) => randomNumbers(n * blockSize, seed + i));
    const spec = {
      column,
      blockSize,
      skew: variant % 2 === 1,
      reversed: variant > 1 ? second : undefined,
    };
    const b = multiply(spec, x);
    const residual = relativeError(
      multiply(spec, runOnce(circulantPlan({ ...spec, ...build }), b)),
      b,
    );
    expect(residual, `${[n, blockSize, variant]}`).toBeLessThan(
      build.precision === 'f64' ? 1e-14 : 2e-6,
    );
  }
});

describe.each(builds)('a singular system in $precision on $backend', (build) => {
  const ring = { column: [2, -1, 0, 0, -1], ...build };
  const near = (x, expected) => expect(relativeError(x, expected)).toBeLessThan(1e-6);

  test('gives the shortest solution if there is one', () => {
    near(runOnce(circulantPlan(ring), multiply(ring, [1, 2, 3, 4, 5])), [-2, -1, 0, 1, 2]);
    expect(Math.hypot(...runOnce(circulantPlan(ring), [0, 0, 0, 0, 0]))).toBe(0);
  });

  test('is an error if there is none, at any scale, and keeps the last answer', () => {
    const plan = circulantPlan(ring);
    plan.input.set([1, -1, 0, 0, 0]);
    const last = plan.run().slice();
    for (const size of [1, 1e-30, 1e30]) {
      plan.input.set([size, 0, 0, 0, 0]);
      expect(() => plan.run()).toThrow(/no solution.*rank 4.*residual is 0\.45/);
    }
    expect(plan.output).toEqual(last);
    plan.dispose();
    for (const spec of [
      { column: [0] },
      { column: [1, -1, 1], skew: true },
      { column: [1, 2], reversed: [1, 2] },
    ]) {
      const b = [1, 0, 0].slice(0, spec.column.length);
      expect(() => runOnce(circulantPlan({ ...spec, ...build }), b)).toThrow(/no solution/);
    }
  });

  test('gives the least-squares solution on request', () => {
    const b = multiply(ring, [-2, -1, 0, 1, 2]).map((value) => value + 7);
    near(runOnce(circulantPlan({ ...ring, leastSquares: true }), b), [-2, -1, 0, 1, 2]);
  });
});

test.each([1e-200, 1e200])('entries of size %d neither underflow nor overflow', (size) => {
  const spec = { column: [4 * size, size, -2 * size], skew: true };
  expect(
    relativeError(runOnce(circulantPlan(spec), multiply(spec, [1, 2, 3])), [1, 2, 3]),
  ).toBeLessThan(1e-15);
});
