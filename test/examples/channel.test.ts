import { expect, test } from 'vitest';
import { CompactGrid, compactWeights } from '../../examples/channel/compact.ts';
import { Channel } from '../../examples/channel/solver.ts';
import { sample } from '../../examples/shared/complex.ts';
import {
  largestDifference,
  observedOrder,
  relativeDifference,
} from '../../examples/shared/measure.ts';

test.each([
  ['d0', [-1, 124, 474, 124, -1], 720],
  ['d1', [0, -1, 0, 1, 0], 2],
  ['d2', [1, 8, -18, 8, 1], 12],
  ['d4', [1, -4, 6, -4, 1], 1],
])('on even nodes, %s has its exact weights', (name, numerators, denominator) => {
  const exact = numerators.map((numerator) => numerator / denominator);
  expect(largestDifference(exact, compactWeights([3, 4, 5, 6, 7])[name])).toBeLessThan(1e-12);
});

test.each([1, 2, 4])('on stretched nodes, derivative %i is of fourth order or better', (order) => {
  const [coarse, fine] = [32, 64].map((intervals) => {
    const grid = new CompactGrid(intervals);
    const derivative = (n) => sample(grid.y, (y) => 3 ** n * Math.sin(3 * y + (n * Math.PI) / 2));
    const apply = (band, f) => band.addProduct(new Float64Array(f.length), f);
    return largestDifference(
      apply(grid[`d${order}`], derivative(0)),
      apply(grid.d0, derivative(order)),
    );
  });
  expect(observedOrder(coarse, fine)).toBeGreaterThan(3.8);
});

// The audit of energy is blind to terms such as D(vv), which conserve it on their own.
test('an oblique wave v = f(y), with k = 1, forces its harmonic by 2(f′f″ − f f‴)', () => {
  const channel = new Channel({
    reynolds: 100,
    dt: 1e-9,
    intervals: 64,
    wavenumbers: [0.8, 0.6],
    top: [2, 2],
  });
  const { y: nodes, d0 } = channel.grid;
  const f = (y) => (1 - y * y) ** 2;
  channel.mode(1, 1).v.value.set(sample(nodes, f));
  channel.step();
  channel.dispose();
  const exact = sample(nodes, (y) => 2 * (4 * y * (y * y - 1) * (12 * y * y - 4) - f(y) * 24 * y));
  const expected = d0.addProduct(new Float64Array(exact.length), exact);
  expect(relativeDifference(channel.mode(2, 2).v.forcing, expected)).toBeLessThan(1e-3);
});
