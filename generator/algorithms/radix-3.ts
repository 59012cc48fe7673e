/**
 * Radix 3 after Suzuki, Sone and Kido. The samples 3j + 1 and 3j − 1 have conjugate twiddles, and
 * their three contributions sum to zero, so a butterfly with its twiddles takes eight products.
 */
import {
  butterfly,
  type Complex,
  minus,
  plus,
  root,
  type Signal,
  timesI,
  timesReal,
} from '../graph/complex.ts';
import type { Real } from '../graph/real.ts';
import { type Algorithm, decimate, type Dft, oneAxis } from './algorithm.ts';

export function radix3Step(x: Signal, scale: Real, dft: Dft): Signal {
  const n = x.length;
  const m = n / 3;
  const middle = dft(decimate(x, 3, 0), scale);
  const [after, before] = [dft(decimate(x, 3, 1)), dft(decimate(x, 3, -1))];
  const y: Complex[] = [];
  const first = [middle[0], timesReal(after[0], scale), timesReal(before[0], scale)];
  [y[0], y[m], y[2 * m]] = dft(first);
  for (let k = 1; k < m; k++) {
    const [sum, difference] = butterfly(after[k], before[k]);
    const [t0, t1] = [k, k + m].map((at) => {
      const { re, im } = timesReal(root(at, n), scale);
      return plus(timesReal(sum, re), timesReal(timesI(difference), im));
    });
    y[k] = plus(middle[k], t0);
    y[k + m] = plus(middle[k], t1);
    y[k + 2 * m] = minus(middle[k], plus(t0, t1));
  }
  return y;
}

export const radix3: Algorithm = {
  name: 'radix-3',
  description: 'radix 3 with conjugate twiddles; multiples of 3 from 6',
  steps: oneAxis((n) =>
    n % 3 === 0 && n > 3 ? [{ onRequest: n % 9 !== 0, run: radix3Step }] : [],
  ),
};
