/** Arithmetic on pairs of doubles, with about 106 bits, for reference answers. */

export type Wide = readonly [high: number, low: number];

const splitter = 2 ** 27 + 1;

function normalised(high: number, low: number): Wide {
  const sum = high + low;
  return [sum, low - (sum - high)];
}

/** What rounding dropped from `sum`, the rounded a + b. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** What rounding dropped from `product`, the rounded a · b (Dekker). */
export function productError(a: number, b: number, product: number): number {
  const aHigh = splitter * a - (splitter * a - a);
  const bHigh = splitter * b - (splitter * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export function add(a: Wide, b: Wide): Wide {
  const sum = a[0] + b[0];
  return normalised(sum, sumError(a[0], b[0], sum) + a[1] + b[1]);
}

export function multiply(a: Wide, b: Wide): Wide {
  const product = a[0] * b[0];
  return normalised(product, productError(a[0], b[0], product) + a[0] * b[1] + a[1] * b[0]);
}

export const negate = (a: Wide): Wide => [-a[0], -a[1]];

export function divide(a: Wide, divisor: number): Wide {
  const quotient = a[0] / divisor;
  const rest = add(a, multiply([-quotient, 0], [divisor, 0]));
  return normalised(quotient, rest[0] / divisor);
}

const twoPi: Wide = [2 * Math.PI, 2.4492935982947064e-16];

/** The cosine and sine of 2π · numerator / denominator, for integers. */
export function cosineAndSine(numerator: number, denominator: number): [Wide, Wide] {
  const reduced = numerator - denominator * Math.round(numerator / denominator);
  const angle = multiply(twoPi, divide([reduced, 0], denominator));
  const sums: [Wide, Wide] = [
    [1, 0],
    [0, 0],
  ];
  let term: Wide = [1, 0];
  for (let power = 1; Math.abs(term[0]) > 1e-33; power++) {
    term = divide(multiply(term, angle), power);
    sums[power % 2] = add(sums[power % 2], power % 4 < 2 ? term : negate(term));
  }
  return sums;
}
