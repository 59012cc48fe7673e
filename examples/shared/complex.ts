/** Complex vectors, interleaved as fftsmith has them. */

export type Complex = readonly [re: number, im: number];

/** y += (re + i im) x */
export function addScaled(y: Float64Array, x: Float64Array, re: number, im = 0): Float64Array {
  for (let i = 0; i < y.length; i += 2) {
    y[i] += re * x[i] - im * x[i + 1];
    y[i + 1] += re * x[i + 1] + im * x[i];
  }
  return y;
}

/** Σ conj(x) y */
export function inner(x: Float64Array, y: Float64Array): Complex {
  let [re, im] = [0, 0];
  for (let i = 0; i < x.length; i += 2) {
    re += x[i] * y[i] + x[i + 1] * y[i + 1];
    im += x[i] * y[i + 1] - x[i + 1] * y[i];
  }
  return [re, im];
}

/** A real function at some nodes, as a complex vector. */
export function sample(nodes: readonly number[], f: (node: number) => number): Float64Array {
  return Float64Array.from(nodes.flatMap((node) => [f(node), 0]));
}

/** Copies one mode's values out of a stack of planes, each of `stride` numbers. */
export function readColumn(
  column: Float64Array,
  planes: Float64Array,
  start: number,
  stride: number,
): Float64Array {
  for (let i = 0, at = start; i < column.length; i += 2, at += stride) {
    column[i] = planes[at];
    column[i + 1] = planes[at + 1];
  }
  return column;
}

export function writeColumn(
  column: Float64Array,
  planes: Float64Array,
  start: number,
  stride: number,
): void {
  for (let i = 0, at = start; i < column.length; i += 2, at += stride) {
    planes[at] = column[i];
    planes[at + 1] = column[i + 1];
  }
}
