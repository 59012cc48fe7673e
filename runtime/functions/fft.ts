/** The complex FFT on one axis. It needs one bank of kernels, which keeps its bundle small. */
import bank from '../../generated/banks/complex.ts';
import { load } from '../machine/load.ts';
import type { Machine } from '../machine/machine.ts';
import { complexTransforms } from '../program/complex.ts';
import { lowerProblem } from '../program/lower.ts';
import { checkChoice, checkCount, checkKeys } from '../spec/checks.ts';
import type { Norm } from '../spec/kinds.ts';
import { checkSpec, norms, pointLimit, productOf, sizeLimit } from '../spec/spec.ts';
import { copyResized, newArray, toDense } from './arrays.ts';
import type { ComplexArray, DataFor, Input } from './arrays.ts';
import { withMachine } from './cache.ts';

export interface AxisOptions {
  /** The size of the transform. The input is cropped, or padded with zeros, to suit it. */
  n?: number;
  norm?: Norm;
}

function transformRows(kind: 'fft' | 'ifft', input: Input, options: AxisOptions): ComplexArray {
  checkKeys(`the options of ${kind}`, options, ['n', 'norm']);
  const dense = toDense(input);
  const { precision } = dense;
  const rank = dense.shape.length;
  const size = checkCount(
    options.n === undefined ? 'The length' : 'n',
    options.n ?? dense.shape[rank - 1],
    sizeLimit,
  );
  const norm = checkChoice('norm', options.norm ?? 'backward', norms);
  const shape = dense.shape.with(rank - 1, size);
  checkCount('The number of points', productOf(shape), pointLimit);
  const create = (): Machine => {
    const problem = checkSpec({ kind, size, precision, norm, inPlace: true });
    return load({ precision, banks: [bank] }, (lanes) =>
      lowerProblem(problem, lanes, complexTransforms),
    ).machine;
  };
  return withMachine(`${kind} ${size} ${precision} ${norm}`, create, (machine) => {
    const line = machine.view('input');
    const run = machine.routine('run');
    if (rank === 1) {
      copyResized(dense, line, shape, true);
      run();
      return { data: line.slice(), shape, complex: true };
    }
    const data = newArray(precision, 2 * productOf(shape));
    copyResized(dense, data, shape, true);
    for (let start = 0; start < data.length; start += line.length) {
      line.set(data.subarray(start, start + line.length));
      run();
      data.set(line, start);
    }
    return { data, shape, complex: true };
  });
}

/** The discrete Fourier transform along the last axis. */
export function fft<X extends Input>(x: X, options: AxisOptions = {}): ComplexArray<DataFor<X>> {
  return transformRows('fft', x, options) as ComplexArray<DataFor<X>>;
}

/** The inverse of `fft`. */
export function ifft<X extends Input>(x: X, options: AxisOptions = {}): ComplexArray<DataFor<X>> {
  return transformRows('ifft', x, options) as ComplexArray<DataFor<X>>;
}
