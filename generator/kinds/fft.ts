/** The complex DFT of any rank, and its unscaled inverse. */
import { complex, deinterleave, interleave, type Signal } from '../graph/complex.ts';
import {
  type Constant,
  fraction,
  FRACTION_BITS,
  ONE,
  product,
  squareRoot,
} from '../graph/constant.ts';
import { times } from '../graph/integers.ts';
import { constant } from '../graph/real.ts';
import { coordinates, type Shape, volume } from '../graph/tensor.ts';
import { cosine, sine } from '../graph/trigonometry.ts';
import type { CodeletOptions, Kind } from './kind.ts';

function definition(input: readonly Constant[], shape: Shape, sign: number): Constant[] {
  const n = volume(shape);
  const [cosines, sines] = [times(n, (k) => cosine(k, n)), times(n, (k) => sine(sign * k, n))];
  const points = coordinates(shape);
  return points.flatMap((k) => {
    let [re, im] = [0n, 0n];
    points.forEach((j, at) => {
      const phase = j.reduce((sum, i, axis) => sum + (i * k[axis] * n) / shape[axis], 0) % n;
      re += input[2 * at] * cosines[phase] - input[2 * at + 1] * sines[phase];
      im += input[2 * at] * sines[phase] + input[2 * at + 1] * cosines[phase];
    });
    return [re >> FRACTION_BITS, im >> FRACTION_BITS];
  });
}

function scaleOf({ scale = 'none' }: CodeletOptions, n: number): Constant {
  return { none: ONE, '1/N': fraction(1, n), '1/sqrt(N)': squareRoot(fraction(1, n)) }[scale];
}

/** Exchanging real and imaginary parts, before and after, turns a DFT into its inverse. */
const exchange = (x: Signal): Signal => x.map(({ re, im }) => complex(im, re));

const complexKind =
  (sign: 1 | -1): Kind =>
  (shape, options) => {
    const scale = scaleOf(options, volume(shape));
    const orient = sign < 0 ? (x: Signal): Signal => x : exchange;
    return {
      inputCount: 2 * volume(shape),
      definition: (input) => definition(input, shape, sign).map((y) => product(y, scale)),
      formulas: (search) =>
        search.choices(shape).map(({ algorithm, detail, dft }) => ({
          algorithm,
          detail,
          compute: (x) => interleave(orient(dft(orient(deinterleave(x)), constant(scale)))),
        })),
    };
  };

export const fft = complexKind(-1);
export const ifft = complexKind(1);
