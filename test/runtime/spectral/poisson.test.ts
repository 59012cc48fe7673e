import { expect, test } from 'vitest';
import { poissonPlan } from '../../../runtime/spectral/index.ts';
import {
  builds,
  count,
  flatten,
  indices,
  randomNumbers,
  relativeError,
  runOnce,
} from './support.ts';

const { PI, cos, sin } = Math;

/** The RMS error for u = Π wave(π ω x) on the unit cube. */
function rmsError(n, boundary, waves, frequencies) {
  const [xs, ys, zs] = waves.map((wave, axis) =>
    Float64Array.from({ length: n }, (_, i) => wave((PI * frequencies[axis] * (i + 0.5)) / n)),
  );
  const exact = new Float64Array(n ** 3);
  for (let i = 0, at = 0; i < n; i++)
    for (let j = 0; j < n; j++) for (let k = 0; k < n; k++) exact[at++] = xs[i] * ys[j] * zs[k];
  const plan = poissonPlan({ size: [n, n, n], boundary });
  const { input } = plan;
  const eigenvalue = -((PI * Math.hypot(...frequencies)) ** 2);
  for (let i = 0; i < exact.length; i++) input[i] = eigenvalue * exact[i];
  const output = plan.run();
  let total = 0;
  for (let i = 0; i < exact.length; i++) total += (output[i] - exact[i]) ** 2;
  plan.dispose();
  return Math.sqrt(total / exact.length);
}

// The real and imaginary parts of exp(it) add up to this, which has the same mean square.
const cas = (t) => cos(t) + sin(t);
const channel = ['neumann', 'neumann', 'dirichlet'];

// Hasbestan and Senocak, Tables 3 to 7. The figures of Tables 3 and 5 belong to the frequencies
// below, and not to those of their captions.
test.each([
  ['Table 4', 32, channel, [cos, cos, sin], [1, 2, 3], 1.993809e-3],
  ['Table 4', 64, channel, [cos, cos, sin], [1, 2, 3], 4.973241e-4],
  ['Table 4', 128, channel, [cos, cos, sin], [1, 2, 3], 1.242606e-4],
  ['Table 3', 128, 'dirichlet', [sin, sin, sin], [3, 4, 1], 2.30811e-4],
  ['Table 5', 128, ['periodic', 'periodic', 'dirichlet'], [cas, cas, sin], [6, 6, 6], 1.27925e-3],
  ['Table 6', 128, 'neumann', [cos, cos, cos], [1, 3, 6], 5.32106e-4],
  ['Table 7', 128, 'periodic', [cas, cas, cas], [2, 2, 2], 2.00822e-4],
])('reaches the error of %s at N = %i', (_, n, boundary, waves, frequencies, published) => {
  expect(Math.abs(rmsError(n, boundary, waves, frequencies) / published - 1)).toBeLessThan(1e-5);
});

function laplacian(u, { size, boundary, extent }) {
  return indices(size).map((index, at) =>
    size.reduce((total, n, axis) => {
      const neighbour = (i, wall) => {
        if (wall === 'periodic' || (i >= 0 && i < n))
          return u[flatten(index.with(axis, (i + n) % n), size)];
        return wall === 'neumann' ? u[at] : -u[at];
      };
      const walls = boundary[axis].split('-');
      const around =
        neighbour(index[axis] - 1, walls[0]) + neighbour(index[axis] + 1, walls.at(-1));
      return total + (around - 2 * u[at]) * (n / extent[axis]) ** 2;
    }, 0),
  );
}

const names = ['periodic', 'neumann', 'dirichlet', 'neumann-dirichlet', 'dirichlet-neumann'];
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;

function checkStencil(size, boundary, build) {
  const spec = { size, boundary, extent: [1, 2.5, 0.7].slice(0, size.length) };
  const sources = randomNumbers(2 * count(size));
  const solutions = runOnce(poissonPlan({ ...spec, batch: 2, ...build }), sources);
  const isSingular = !boundary.join().includes('dirichlet');
  const bound = build.precision === 'f64' ? 1e-13 : 2e-5;
  for (const first of [0, count(size)]) {
    const [f, u] = [sources, solutions].map((array) => array.subarray(first, first + count(size)));
    const offset = isSingular ? mean(f) : 0;
    const error = relativeError(
      laplacian(u, spec),
      f.map((value) => value - offset),
    );
    expect(error, JSON.stringify([spec, build])).toBeLessThan(bound);
    if (isSingular) expect(Math.abs(mean(u))).toBeLessThanOrEqual(bound * Math.hypot(...u));
  }
}

test('the stencil returns a random source, for every choice of boundaries', () => {
  indices([5, 5, 5]).forEach((choice, turn) =>
    checkStencil(
      [6, 5, 7],
      choice.map((i) => names[i]),
      builds[turn % 4],
    ),
  );
});

test.each(builds)(
  'so it does on lines, planes and thin boxes, in $precision on $backend',
  (build) => {
    for (const size of [[1], [2], [17], [1, 4], [2, 1], [9, 18], [1, 1, 1], [3, 1, 2]]) {
      for (const name of names)
        checkStencil(
          size,
          size.map(() => name),
          build,
        );
    }
  },
);
