import fc from 'fast-check';
import { world } from 'fftsmith/mpi';
import { expect, test } from 'vitest';
import { conjugateGradients } from '../../examples/shared/conjugate-gradients.ts';
import { derivativeMatrix, gaussRule, lobattoRule } from '../../examples/shared/legendre.ts';
import { boxMesh, indicesOf, place } from '../../examples/spectral-element/mesh.ts';
import { createSummation } from '../../examples/spectral-element/summation.ts';

const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

test('the Lobatto rule of degree 4 is the published one', () => {
  const root = Math.sqrt(3 / 7);
  expect(lobattoRule(5)).toEqual({
    nodes: closeTo([-1, -root, 0, root, 1]),
    weights: closeTo([1 / 10, 49 / 90, 32 / 45, 49 / 90, 1 / 10]),
  });
});

test.each([4, 7, 12])('derivatives and Gauss integrals are exact through degree %i', (degree) => {
  const [rule, gauss] = [lobattoRule(degree + 1), gaussRule(degree + 1)];
  for (let n = 1; n <= degree; n++) {
    const power = rule.nodes.map((x) => x ** n);
    const slopes = derivativeMatrix(rule).map((row) => dot(row, power));
    expect(slopes).toEqual(closeTo(rule.nodes.map((x) => n * x ** (n - 1))));
    const square = gauss.nodes.map((x) => x ** (2 * n));
    expect(dot(gauss.weights, square)).toBeCloseTo(2 / (2 * n + 1), 13);
  }
});

test('each system of a batch converges on its own scale, and a blown-up one is refused', () => {
  const solve = conjugateGradients({
    comm: world(),
    count: 3,
    // [[2, 1], [1, 3]], three times over
    apply: (x, y) => x.forEach((value, i) => (y[i] = (i < 3 ? 2 : 3) * value + x[(i + 3) % 6])),
    inverseDiagonal: new Float64Array(6).fill(1),
    shares: new Float64Array(6).fill(1),
  });
  const x = new Float64Array(6);
  expect(solve(Float64Array.of(4, 0, 1e-30, 7, 0, -2e-30), x, 1e-12)).toBe(2);
  expect([x[0], x[3], x[1], x[4], x[2] * 1e30, x[5] * 1e30]).toEqual(closeTo([1, 2, 0, 0, 1, -1]));
  expect(() => solve(x.with(0, NaN), x, 1e-12)).toThrow(/did not converge/);
});

const cube = boxMesh([0, 0, 0], [1, 1, 1], [2, 2, 2]);

test('on a regular mesh, the face exchanges need no special nodes', () => {
  const { sum, specialNodes } = createSummation(world(), cube, 3);
  expect(specialNodes).toBe(0);
  expect(Math.max(...sum(new Float64Array(8 * 27).fill(1)))).toBe(8);
});

test('coincident nodes are summed, however each element is turned or mirrored', () => {
  const turn = fc.tuple(fc.shuffledSubarray([0, 1, 2], { minLength: 3 }), fc.nat(7));
  const references = indicesOf([4, 4, 4]).map((index) => index.map((i) => [-1, -0.5, 0.5, 1][i]));
  const sumsAreRight = (turns) => {
    const elements = turns.map(([[a, b, c], flips], element) =>
      indicesOf([2, 2, 2]).map(
        (bits) => cube.elements[element][(4 * bits[a] + 2 * bits[b] + bits[c]) ^ flips],
      ),
    );
    const points = elements.flatMap((corners) => references.map((r) => place(cube, corners, r)));
    const field = Float64Array.from(points, (_, i) => i * i + 1);
    const totals = {};
    points.forEach((point, i) => (totals[point] = (totals[point] ?? 0) + field[i]));
    const { sum, interior } = createSummation(world(), { ...cube, elements }, 4);
    expect([...sum(field)]).toEqual(points.map((point) => totals[point]));
    expect([...interior]).toEqual(points.map((point) => Number(point.every((x) => x % 1 > 0))));
  };
  const turns = fc.array(turn, { minLength: 8, maxLength: 8 });
  fc.assert(fc.property(turns, sumsAreRight), { seed: 1, numRuns: 15 });
});
