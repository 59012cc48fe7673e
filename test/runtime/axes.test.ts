import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  builds,
  randomNumbers,
  referenceDft,
  relativeError,
  runPlan,
} from '../support/transforms.ts';

const bounds = { f64: 2e-15, f32: 6e-7 };
const product = (lengths) => lengths.reduce((a, b) => a * b, 1);

/** The points of a row-major array whose index along `axis` is below `keep`. */
function crop(data, shape, axis, keep, numbers = 2) {
  const inner = product(shape.slice(axis + 1)) * numbers;
  return data.filter((_, i) => Math.floor(i / inner) % shape[axis] < keep);
}

function check(size, axes, batch) {
  const shape = [batch, ...size];
  const options = { shape, axes: axes.map((axis) => axis + 1) };
  const points = product(axes.map((axis) => size[axis]));
  const input = randomNumbers(2 * product(shape));
  const samples = input.subarray(0, product(shape));
  const last = axes.at(-1);
  const bins = Math.floor(size[last] / 2) + 1;
  const widened = input.map((_, i) => (i % 2 ? 0 : samples[i / 2]));
  const half = crop(referenceDft(widened, options), shape, last + 1, bins);
  const cases = [
    ['fft', input, referenceDft(input, options)],
    [
      'ifft',
      input,
      referenceDft(input, { ...options, isInverse: true }).map((value) => value / points),
    ],
    ['rfft', samples, half],
    ['irfft', half, samples],
  ];
  const padded = new Float64Array(half.length);
  samples.forEach(
    (value, i) => (padded[Math.floor(i / size[last]) * 2 * bins + (i % size[last])] = value),
  );
  for (const build of builds) {
    for (const [kind, from, expected] of cases) {
      const spec = { kind, size, axes, batch, ...build };
      const bound = bounds[build.precision];
      expect(relativeError(runPlan(spec, from), expected), JSON.stringify(spec)).toBeLessThan(
        bound,
      );
      if (kind.includes('r') && last !== size.length - 1) continue;
      const output = runPlan({ ...spec, inPlace: true }, kind === 'rfft' ? padded : from);
      const result = kind === 'irfft' ? crop(output, [2 * bins], 0, size[last], 1) : output;
      expect(relativeError(result, expected), `${JSON.stringify(spec)} in place`).toBeLessThan(
        bound,
      );
    }
  }
}

describe('complex and real plans over axes and batches', () => {
  it('every size to 256, alone, in a batch and down columns', () => {
    for (let size = 1; size <= 256; size++) {
      check([size], [0], size <= 70 ? 5 : 1);
      check([size, 5], [0], 1);
    }
  });

  it('batches that take several rounds, and a remainder', () => {
    for (const size of [16, 20, 64, 96, 256]) check([size], [0], 37);
  });

  it('any shape and any axes', () => {
    const problems = fc
      .array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 4 })
      .chain((size) =>
        fc.tuple(
          fc.constant(size),
          fc.shuffledSubarray([...size.keys()], { minLength: 1 }),
          fc.integer({ min: 1, max: 3 }),
        ),
      );
    fc.assert(
      fc.property(problems, (problem) => check(...problem)),
      { seed: 1, numRuns: 60 },
    );
  });

  it.each([[[150, 200]], [[1024, 36]], [[2 ** 16, 2]], [[2 ** 15]], [[10007]], [[2 * 1009]]])(
    'the shape %j',
    (size) => check(size, [...size.keys()], 1),
  );
});
