/** Eigenfunctions and eigenvalues from a time stepper, with no second statement of its equations. */
import { Matrix } from 'ml-matrix';
import { inner, type Complex } from './complex.ts';

/**
 * The disturbance of `size` complex values that outlasts all others, with unit norm. `advance` takes
 * a tiny one a step forward, which is a linear map. We read off its matrix a column at a time, and
 * square it until it stands for at least `steps` steps.
 */
export async function leadingMode(
  size: number,
  steps: number,
  advance: (disturbance: Float64Array) => Float64Array | Promise<Float64Array>,
): Promise<Float64Array> {
  let [re, im] = [new Matrix(size, size), new Matrix(size, size)];
  for (let column = 0; column < size; column++) {
    const image = await advance(new Float64Array(2 * size).with(2 * column, 1e-9));
    for (let row = 0; row < size; row++) {
      re.set(row, column, image[2 * row]);
      im.set(row, column, image[2 * row + 1]);
    }
  }
  for (let done = 1; done < steps; done *= 2) {
    [re, im] = [re.mmul(re).sub(im.mmul(im)), re.mmul(im).add(im.mmul(re))];
    const norm = Math.hypot(re.norm(), im.norm());
    [re, im] = [re.div(norm), im.div(norm)];
  }
  // Every column is now a multiple of the mode, and the longest is the cleanest.
  const columns = Array.from({ length: size }, (_, column) =>
    Float64Array.from({ length: 2 * size }, (_, i) => (i % 2 ? im : re).get(i >> 1, column)),
  );
  const longest = columns.reduce((a, b) => (inner(a, a)[0] > inner(b, b)[0] ? a : b));
  const norm = Math.hypot(...longest);
  return longest.map((value) => value / norm);
}

/** Follows a disturbance that goes as exp(λt), and measures λ. */
export class RateMeter {
  readonly times: number[] = [0];
  /** Relative to the first. */
  readonly amplitudes: number[] = [1];
  private phase = 0;
  private readonly last: Float64Array;

  constructor(disturbance: Float64Array) {
    this.last = disturbance.slice();
  }

  /** The disturbance must have turned by less than π since the last record. */
  record(time: number, disturbance: Float64Array): void {
    const [re, im] = inner(this.last, disturbance);
    const [norm] = inner(this.last, this.last);
    this.amplitudes.push((this.amplitudes[this.times.length - 1] * Math.hypot(re, im)) / norm);
    this.times.push(time);
    this.phase += Math.atan2(im, re);
    this.last.set(disturbance);
  }

  get rate(): Complex {
    const last = this.times.length - 1;
    return [Math.log(this.amplitudes[last]) / this.times[last], this.phase / this.times[last]];
  }
}
