import { describe, expect, test } from 'vitest';
import { fieldPlan } from '../../../runtime/spectral/index.ts';
import { bounds, builds, count, randomNumbers, referenceDft, relativeError } from './support.ts';

const rows = (data, stride, kept) => data.filter((_, i) => i % stride < kept);

describe.each(builds)('$precision on $backend', (build) => {
  test.each([[[1]], [[16]], [[6, 9]], [[5, 4, 12]]])('a real field of size %j', (size) => {
    const length = size.at(-1);
    const padded = 2 * ((length >> 1) + 1);
    const samples = randomNumbers(count(size));
    const whole = referenceDft(
      [...samples].flatMap((x) => [x / samples.length, 0]),
      { shape: size },
    );
    const field = fieldPlan({ size, ...build });
    field.data.fill(NaN);
    samples.forEach((x, i) => (field.data[Math.floor(i / length) * padded + (i % length)] = x));
    const bound = bounds[build.precision];
    expect(relativeError(field.toModes(), rows(whole, 2 * length, padded))).toBeLessThan(bound);
    expect(relativeError(rows(field.toGrid(), padded, length), samples)).toBeLessThan(bound);
    field.dispose();
  });

  test('a batch of complex fields, along one axis and unscaled', () => {
    const samples = randomNumbers(2 * 3 * 10 * 7);
    const spec = { size: [10, 7], batch: 3, axes: [0], complex: true, norm: 'backward' };
    const field = fieldPlan({ ...spec, ...build });
    field.data.set(samples);
    const expected = referenceDft(samples, { shape: [3, 10, 7], axes: [1] });
    expect(relativeError(field.toModes(), expected)).toBeLessThan(bounds[build.precision]);
    expect(relativeError(field.toGrid(), samples)).toBeLessThan(bounds[build.precision]);
    field.dispose();
  });
});

test('a field holds little more than its one array', () => {
  const field = fieldPlan({ size: [64, 64, 64] });
  expect(field.bytes).toBeLessThan(1.05 * field.data.byteLength);
  field.dispose();
});

test('bad options and use after dispose are refused', () => {
  expect(() => fieldPlan({ size: 8, kind: 'fft' })).toThrow(/kind/);
  expect(() => fieldPlan({ size: [8, 8], axes: [0] })).toThrow(/axes must end with 1/);
  const field = fieldPlan({ size: 8 });
  field.dispose();
  field.dispose();
  expect(() => field.toGrid()).toThrow(/was disposed/);
  expect(() => field.data).toThrow(/was disposed/);
});
