/** Sines and cosines of rational parts of a turn, at the constants' full precision. */
import { type Constant, FRACTION_BITS, ONE, tidy } from './constant.ts';
import { gcd, modulo } from './integers.ts';

function arctangentOfReciprocal(n: bigint): Constant {
  let total = 0n;
  for (let power = ONE / n, k = 1n; power !== 0n; power /= -n * n, k += 2n) total += power / k;
  return total;
}

/** 2π, by Machin's formula. */
const TURN = 32n * arctangentOfReciprocal(5n) - 8n * arctangentOfReciprocal(239n);

function taylorCosine(angle: Constant): Constant {
  const square = (angle * angle) >> FRACTION_BITS;
  let total = 0n;
  for (let term = ONE, k = 2n; term !== 0n; k += 2n) {
    total += term;
    term = -((term * square) >> FRACTION_BITS) / (k * (k - 1n));
  }
  return tidy(total);
}

const cosines = new Map<string, Constant>();

/** cos(2πk/n), for integers k and n. */
export function cosine(k: number, n: number): Constant {
  const folded = Math.min(modulo(k, n), modulo(-k, n));
  if (4 * folded > n) return -cosine(n - 2 * folded, 2 * n);
  const divisor = gcd(folded, n);
  const key = `${folded / divisor}/${n / divisor}`;
  const value = cosines.get(key) ?? taylorCosine((TURN * BigInt(folded)) / BigInt(n));
  cosines.set(key, value);
  return value;
}

/** sin(2πk/n), for integers k and n. */
export const sine = (k: number, n: number): Constant => cosine(4 * modulo(k, n) - n, 4 * n);
