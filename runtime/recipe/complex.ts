/** Chooses how to break up a complex FFT, by the least estimated time. */
import type { Target } from '../program/builder.ts';
import { primeFactors, smoothNumbers } from './integers.ts';
import { prebuiltRadices } from './radices.ts';
import type { ComplexRecipe } from './recipe.ts';

interface Choice {
  readonly radices: readonly number[];
  readonly cost: number;
}
const cheapest = <T extends { cost: number }>(choices: readonly (T | undefined)[]): T | undefined =>
  choices.reduce(
    (best, next) => (next && (!best || next.cost < best.cost) ? next : best),
    undefined,
  );

const passCost = (radix: number): number => 1 + Math.log2(radix) * (radix > 8 ? 1.3 : 1);

function planPasses(
  size: number,
  lanes: number,
  first: number[],
  middle: number[],
  last: number[],
): Choice | undefined {
  const known = new Map<number, Choice | undefined>();
  const rest = (n: number): Choice | undefined => {
    if (!known.has(n)) {
      const ending = last.includes(n) ? { radices: [n], cost: passCost(n) } : undefined;
      known.set(
        n,
        cheapest([
          ending,
          ...middle.map((radix) => {
            const tail = n % radix === 0 ? rest(n / radix) : undefined;
            return tail && { radices: [radix, ...tail.radices], cost: tail.cost + passCost(radix) };
          }),
        ]),
      );
    }
    return known.get(n);
  };
  return cheapest(
    first.map((radix) => {
      const tail = size % radix === 0 ? rest(size / radix) : undefined;
      const waste = (Math.ceil(radix / lanes) * lanes) / radix;
      return (
        tail && {
          radices: [radix, ...tail.radices],
          cost: size * (passCost(radix) + waste * tail.cost),
        }
      );
    }),
  );
}

export function planConvolution(size: number, { lanes }: Target): Choice | undefined {
  return planPasses(
    size,
    lanes,
    prebuiltRadices.merge,
    prebuiltRadices.passBack,
    prebuiltRadices.filter,
  );
}

export function planComplex(size: number, target: Target): ComplexRecipe {
  if (prebuiltRadices.whole.includes(size)) return { algorithm: 'codelet', size };
  const direct = planPasses(
    size,
    target.lanes,
    prebuiltRadices.spread,
    prebuiltRadices.pass,
    prebuiltRadices.collect,
  );
  if (direct) return { algorithm: 'mixed-radix', size, radices: direct.radices };
  const rader = primeFactors(size).length === 1 ? planConvolution(size - 1, target) : undefined;
  if (rader) return { algorithm: 'rader', size, radices: rader.radices };
  const padded = cheapest(
    smoothNumbers([2, 3, 5], (2 * size - 1) / 16, size / 4).map((n) =>
      planConvolution(16 * n, target),
    ),
  );
  if (!padded) throw new Error(`No convolution is long enough for size ${size}.`);
  return { algorithm: 'bluestein', size, radices: padded.radices };
}
