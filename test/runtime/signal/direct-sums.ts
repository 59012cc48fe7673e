import { productError, sumError } from '../../../scripts/support/double-double.ts';

const indicesOf = (shape) =>
  shape.reduce(
    (heads, length) => heads.flatMap((head) => Array.from({ length }, (_, i) => [...head, i])),
    [[]],
  );

/** A sum of products that carries its rounding errors along, and follows IEEE where not finite. */
export class Sum {
  high = 0;
  low = 0;
  add(a, b) {
    const product = a * b;
    const sum = this.high + product;
    this.low += productError(a, b, product) + sumError(this.high, product, sum);
    this.high = sum;
  }
  get value() {
    return Number.isFinite(this.high) ? this.high + this.low : this.high;
  }
}

/** Output `at` of the full convolution of two real lines. */
export function convolutionAt(a, b, at) {
  const sum = new Sum();
  const last = Math.min(at, b.length - 1);
  for (let j = Math.max(0, at - a.length + 1); j <= last; j++) sum.add(a[at - j], b[j]);
  return sum.value;
}

/** Where each mode starts on an axis of the full result, and its length. */
function extent(mode, n, m) {
  if (mode === 'same') return [Math.floor((m - 1) / 2), n];
  if (mode === 'valid') return [Math.min(n, m) - 1, Math.abs(n - m) + 1];
  return [0, mode === 'cyclic' ? Math.max(n, m) : n + m - 1];
}

/** `convolve` or `correlate` of two { data, shape, complex }, from the definition. */
export function directSums(operation, a, b, mode = 'full') {
  const complex = Boolean(a.complex || b.complex);
  const extents = a.shape.map((n, axis) => extent(mode, n, b.shape[axis]));
  const shape = extents.map(([, length]) => length);
  const numbers = complex ? 2 : 1;
  const sums = Array.from({ length: shape.reduce((p, q) => p * q, numbers) }, () => new Sum());
  const pointsOf = (x) =>
    indicesOf(x.shape).map((index, i) => ({
      index,
      re: x.data[x.complex ? 2 * i : i],
      im: x.complex ? x.data[2 * i + 1] : 0,
    }));
  const sign = operation === 'correlate' ? -1 : 1;
  const second = pointsOf(b);
  for (const p of pointsOf(a)) {
    for (const q of second) {
      let at = 0;
      for (let axis = 0; axis < shape.length; axis++) {
        const lag = p.index[axis] + sign * q.index[axis];
        const [start, length] = extents[axis];
        const firstLag = sign < 0 ? 1 - b.shape[axis] : 0;
        const i = mode === 'cyclic' ? (lag + length) % length : lag - firstLag - start;
        at = i >= 0 && i < length ? at * length + i : NaN;
      }
      if (Number.isNaN(at)) continue;
      sums[numbers * at].add(p.re, q.re);
      if (!complex) continue;
      sums[2 * at].add(-p.im, sign * q.im);
      sums[2 * at + 1].add(p.re, sign * q.im);
      sums[2 * at + 1].add(p.im, q.re);
    }
  }
  return { data: Float64Array.from(sums, (sum) => sum.value), shape };
}

export const convolutionBounds = { f64: 2e-15, f32: 1e-6 };

export const inPrecision = (precision, numbers) =>
  precision === 'f32' ? Float32Array.from(numbers) : Float64Array.from(numbers);

/** About `count` indices below `length`: both ends, and an uneven stride between. */
export function someIndices(length, count) {
  const stride = Math.ceil(length / count) | 1;
  const spread = Array.from({ length: Math.ceil(length / stride) }, (_, i) => i * stride);
  return [...spread, length - 1];
}
