import { type Constant, fraction, ONE, quotient, squareRoot } from '../graph/constant.ts';
import type { CodeletOptions } from './kind.ts';

/** The constant factor asked for, where an unscaled round trip multiplies by `gain`. */
export function constantScale({ scale }: CodeletOptions, gain: number): Constant {
  // An MDCT's gain may be a half.
  const reciprocal = quotient(ONE, fraction(2 * gain, 2));
  if (scale === '1/sqrt(N)') return squareRoot(reciprocal);
  return scale === '1/N' ? reciprocal : ONE;
}
