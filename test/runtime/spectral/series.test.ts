import { describe, expect, test } from 'vitest';
import { derivativePlan, resamplePlan } from '../../../runtime/spectral/index.ts';
import { bounds, builds, indices, randomNumbers, relativeError, runOnce } from './support.ts';

const { PI, cos, sin } = Math;

/** Both bases are cosines of an angle: x itself, or arccos z. */
const angle = (basis, size, j) =>
  basis === 'fourier' ? (2 * PI * j) / size : (PI * j) / (size - 1);

const sample = (size, bases, field) =>
  indices(size).flatMap((index) => field(...index.map((j, i) => angle(bases[i], size[i], j))));

/** A random series that a grid of `size` holds in full, cut to the terms that `kept` points hold. */
function randomSeries(basis, size, kept = size) {
  const weights = randomNumbers(2 * size, size);
  const top = (n) => (basis === 'fourier' ? n >> 1 : n - 1);
  return indices([top(Math.min(size, kept)) + 1]).map(([k]) => ({
    k,
    even: weights[2 * k],
    odd: basis === 'fourier' && 2 * k < size ? weights[2 * k + 1] : 0,
  }));
}

/** Angles are reduced in integers, or their rounding would exceed the errors to be measured. */
function evaluate(basis, size, terms) {
  const period = basis === 'fourier' ? size : 2 * (size - 1);
  return indices([size]).map(([j]) =>
    terms.reduce((total, { k, even, odd }) => {
      const t = angle(basis, size, ((k * j + (period >> 1)) % period) - (period >> 1));
      return total + even * cos(t) + odd * sin(t);
    }, 0),
  );
}

describe('resampling', () => {
  test.each([2, 3])('prolongs cos(3x) T₆₄(z) by %i, and restriction undoes it', (factor) => {
    const basis = ['fourier', 'chebyshev'] as const;
    const [from, to] = [1, factor].map((m) => [64 * m, 64 * m + 1]);
    const field = (x, t) => cos(3 * x) * cos(64 * t);
    const fine = runOnce(resamplePlan({ from, to, basis }), sample(from, basis, field));
    const exact = sample(to, basis, field);
    expect(fine.every((value, i) => Math.abs(value - exact[i]) < 1e-12)).toBe(true);

    const noise = randomNumbers(64 * 65);
    const prolonged = runOnce(resamplePlan({ from, to, basis }), noise);
    const restricted = runOnce(resamplePlan({ from: to, to: from, basis }), prolonged);
    expect(relativeError(restricted, noise)).toBeLessThan(bounds.f64);
  });

  test.each(['fourier', 'chebyshev'] as const)('pads or truncates a %s series', (basis) => {
    const sizes = [...(basis === 'fourier' ? [1] : []), 2, 3, 4, 5, 8, 9, 18];
    indices([sizes.length, sizes.length]).forEach(([i, j], turn) => {
      const [from, to, build] = [sizes[i], sizes[j], builds[(turn + i) % 4]];
      const input = evaluate(basis, from, randomSeries(basis, from));
      const expected = evaluate(basis, to, randomSeries(basis, from, to));
      const output = runOnce(resamplePlan({ from, to, basis, ...build }), input);
      expect(relativeError(output, expected), `${from} to ${to}`).toBeLessThan(
        bounds[build.precision],
      );
    });
  });

  test.each(builds)('grows and shrinks a complex batch in $precision on $backend', (build) => {
    const basis = ['chebyshev', 'fourier', 'fourier', 'fourier'] as const;
    const [from, to] = [
      [5, 12, 3, 4],
      [9, 7, 3, 10],
    ];
    const field = (t, x, y, z) => [cos(4 * t) * sin(3 * x + y), cos(t) + cos(2 * z) * sin(x)];
    const twice = (size) => [1, -2].flatMap((w) => sample(size, basis, field).map((x) => w * x));
    const plan = resamplePlan({ from, to, basis, complex: true, batch: 2, ...build });
    expect(relativeError(runOnce(plan, twice(from)), twice(to))).toBeLessThan(
      bounds[build.precision],
    );
  });
});

describe.each(builds)('derivatives in $precision on $backend', (build) => {
  const bound = bounds[build.precision];

  test('of a Fourier series, to each order', () => {
    for (const size of [1, 2, 7, 16]) {
      const terms = randomSeries('fourier', size);
      for (const order of [1, 2, 3, 4]) {
        const turned = ({ k, even, odd }) => ({ k, even: 2 * k * odd, odd: -2 * k * even });
        const exact = indices([order]).reduce((series) => series.map(turned), terms);
        const plan = derivativePlan({ size, order, extent: PI, ...build });
        const output = runOnce(plan, evaluate('fourier', size, terms));
        const expected = evaluate('fourier', size, exact).map((x) => (Math.abs(x) < 1e-13 ? 0 : x));
        expect(relativeError(output, expected), `${size} ${order}`).toBeLessThan(bound);
      }
    }
  });

  test('of a Chebyshev series, up to its top term', () => {
    for (const size of [2, 3, 6, 17]) {
      const terms = randomSeries('chebyshev', size);
      // Tₖ′(cos t) = k sin(kt) / sin t, and ±k² at the ends.
      const slope = (t) =>
        terms.reduce((total, { k, even }) => {
          const ratio = sin(t) > 1e-9 ? sin(k * t) / sin(t) : k * cos((k + 1) * t);
          return total + even * k * ratio;
        }, 0);
      const plan = derivativePlan({ size, basis: 'chebyshev', ...build });
      const output = runOnce(plan, evaluate('chebyshev', size, terms));
      expect(relativeError(output, sample([size], ['chebyshev'], slope))).toBeLessThan(bound);
    }
  });

  test('along each axis of a complex array', () => {
    const [size, bases] = [
      [6, 8, 5],
      ['chebyshev', 'fourier', 'fourier'],
    ];
    const input = sample(size, bases, (t, x, y) => [(2 * cos(t)) ** 5 * sin(x), cos(2 * y + x)]);
    const check = (spec, exact) => {
      const output = runOnce(derivativePlan({ size, complex: true, ...spec, ...build }), input);
      expect(relativeError(output, sample(size, bases, exact))).toBeLessThan(bound);
    };
    check({ axis: 0, basis: 'chebyshev', order: 2, extent: 4 }, (t, x) => [
      20 * (2 * cos(t)) ** 3 * sin(x),
      0,
    ]);
    check({ axis: 1 }, (t, x, y) => [(2 * cos(t)) ** 5 * cos(x), -sin(2 * y + x)]);
    const wave = sample(size, bases, (t, x, y) => sin(2 * y + x + t));
    const output = runOnce(derivativePlan({ size: [8, 5], batch: 6, ...build }), wave);
    const expected = sample(size, bases, (t, x, y) => 2 * cos(2 * y + x + t));
    expect(relativeError(output, expected)).toBeLessThan(bound);
  });
});
