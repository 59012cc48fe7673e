/** Small measurements that the checks are made of. */

/** NaN if either array holds one. */
export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}

/** The σ of an amplitude that goes as exp(σt). */
export function growthRate(before: number, after: number, time: number): number {
  return Math.log(after / before) / time;
}

/** The p of an error that goes as Δtᵖ, from the errors with one step and with half of it. */
export function observedOrder(error: number, errorAtHalfStep: number): number {
  return Math.log2(error / errorAtHalfStep);
}

/** The largest difference, over the largest expected value. */
export function relativeDifference(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  const zeros = new Float64Array(expected.length);
  return largestDifference(expected, actual) / largestDifference(expected, zeros);
}
