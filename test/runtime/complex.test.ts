import { describe, expect, it } from 'vitest';
import {
  builds,
  fftBounds,
  randomNumbers,
  referenceDft,
  relativeError,
  runPlan,
} from '../support/transforms.ts';

/** The cases that break the bound. The inverse of x is its spectrum read backwards, over n. */
function failures(size, kinds = ['fft', 'ifft']) {
  const input = randomNumbers(2 * size, size);
  const spectrum = referenceDft(input);
  const expected = {
    fft: spectrum,
    ifft: spectrum.map((_, i) => spectrum[2 * ((size - (i >> 1)) % size) + (i & 1)] / size),
  };
  return builds.flatMap((build) =>
    kinds.flatMap((kind) => {
      const error = relativeError(runPlan({ kind, size, ...build }, input), expected[kind]);
      return error <= fftBounds[build.precision] ? [] : [{ kind, size, ...build, error }];
    }),
  );
}

describe('complex plans against the exact DFT', () => {
  it.each([1, 513, 1025, 1537])('every size in the 512 from %i', (first) => {
    expect(Array.from({ length: 512 }, (_, i) => failures(first + i)).flat()).toEqual([]);
  });

  const smooth = [
    4096,
    6000,
    8192,
    15625,
    16384,
    16807,
    19683,
    28561,
    30030,
    32768,
    48000,
    2 ** 16,
    2 ** 17,
    2 ** 20,
  ];
  const rough = [7681, 10007, 12289, 65537, 100003, 17 * 4096, 97 * 101];
  it.each([...smooth, ...rough])('size %i', (size) => {
    expect(failures(size)).toEqual([]);
  });

  it.each([5, 64, 97, 101, 105])('every norm, at size %i', (size) => {
    const input = randomNumbers(2 * size);
    const scales = { fft: [1, size ** -0.5, 1 / size], ifft: [1 / size, size ** -0.5, 1] };
    for (const build of builds) {
      for (const kind of ['fft', 'ifft']) {
        const expected = referenceDft(input, { isInverse: kind === 'ifft' });
        ['backward', 'ortho', 'forward'].forEach((norm, i) => {
          const output = runPlan({ kind, size, norm, ...build }, input);
          expect(relativeError(output, expected, scales[kind][i])).toBeLessThan(
            fftBounds[build.precision],
          );
        });
      }
    }
  });

  it.each([257, 65537, 1013])('a large mean does not spoil the prime %i', (size) => {
    const input = randomNumbers(2 * size).map((value) => Math.fround(value + 1000));
    const expected = referenceDft(input);
    for (const build of builds) {
      const error = relativeError(runPlan({ kind: 'fft', size, ...build }, input), expected);
      expect(error).toBeLessThan(fftBounds[build.precision]);
    }
  });
});
