import { expect } from 'vitest';

export { builds, randomNumbers, referenceDft, relativeError } from '../../support/transforms.ts';

export const bounds = { f64: 1e-14, f32: 2e-6 };

export const count = (shape) => shape.reduce((a, b) => a * b, 1);

/** Every index of a row-major array, in order. */
export const indices = (shape) =>
  shape.reduce(
    (all, length) => all.flatMap((index) => Array.from({ length }, (_, i) => [...index, i])),
    [[]],
  );

export const flatten = (index, shape) => index.reduce((at, i, axis) => at * shape[axis] + i, 0);

/** Runs twice, first on NaN, so that stale scratch would show. Checks that the inputs survive. */
export function runAll(plan, inputs) {
  try {
    const own = plan.inputs ?? [plan.input];
    for (const array of own) array.fill(NaN);
    plan.run();
    own.forEach((array, i) => array.set(inputs[i]));
    const before = own.map((array) => array.slice());
    plan.run();
    const isIntact = own.every((array, i) => array.every((x, j) => Object.is(x, before[i][j])));
    expect(isIntact, 'the inputs are intact').toBe(true);
    return (plan.outputs ?? [plan.output]).map((array) => array.slice());
  } finally {
    plan.dispose();
  }
}

export const runOnce = (plan, ...inputs) => runAll(plan, inputs)[0];

/** Complex terms, each `{ at: wavenumbers, re, im }`, multiplied out as polynomials. */
export function multiplyTerms(left, right) {
  const sums = new Map();
  for (const a of left) {
    for (const b of right) {
      let key = 0;
      for (let axis = 0; axis < a.at.length; axis++) key = 4096 * key + a.at[axis] + b.at[axis];
      let sum = sums.get(key);
      if (!sum) sums.set(key, (sum = { at: a.at.map((k, axis) => k + b.at[axis]), re: 0, im: 0 }));
      sum.re += a.re * b.re - a.im * b.im;
      sum.im += a.re * b.im + a.im * b.re;
    }
  }
  return [...sums.values()];
}

/**
 * Arrays as lists of terms. `wavenumbers` has an entry for each stored point, or undefined where it
 * is ignored. A Hermitian array stands for the Hermitian part of its plane 0, and for the rest twice.
 */
export function layout(wavenumbers, { isReal = false, isHermitian = false } = {}) {
  return {
    length: wavenumbers.length * (isReal ? 1 : 2),
    toTerms: (data) =>
      wavenumbers.flatMap((at, i) => {
        if (!at) return [];
        const weight = isHermitian && at.at(-1) === 0 ? 0.5 : 1;
        const [re, im] = isReal ? [data[i], 0] : [weight * data[2 * i], weight * data[2 * i + 1]];
        return [{ at, re, im }, ...(isHermitian ? [{ at: at.map((k) => -k), re, im: -im }] : [])];
      }),
    toArray(terms) {
      const found = new Map(terms.map((term) => [term.at.join(), term]));
      return wavenumbers.flatMap((at) => {
        const { re, im } = found.get(at?.join()) ?? { re: 0, im: 0 };
        return isReal ? [re] : [re, im];
      });
    },
  };
}
