/**
 * Real transforms from complex ones. An even number of samples, read as half as many complex
 * points, gives a spectrum with the even and odd samples tangled; bins k and n/2 − k untangle
 * together. The table holds s/2 · exp(−2πi (k + n/4) / n) for k from 1, where s is the scale.
 */
import type { KernelBuilder, Operand } from '../builder.ts';
import { conjugateProduct, product, scaled } from '../complex.ts';
import { defineKernel } from '../definition.ts';
import type { Arguments } from '../definition.ts';
import { advance, eachPoint, point } from '../streams.ts';

const signature = {
  source: 'data',
  destination: 'data',
  twiddles: 'table',
  half: 'integer',
  scale: 'number',
} as const;

function mixMirroredBins(
  k: KernelBuilder,
  { source, destination, twiddles, half }: Arguments<typeof signature>,
  evenScale: Operand,
  rotate: typeof product,
): void {
  const last = k.subtract(k.multiply(half, 2), 2);
  const walks = {
    fromLow: [advance(k, source, 2), 2],
    fromHigh: [advance(k, source, last), -2],
    toLow: [advance(k, destination, 2), 2],
    toHigh: [advance(k, destination, last), -2],
    twiddle: [twiddles, 2],
  } as const;
  eachPoint(k, k.quotient(half, 2), walks, ({ fromLow, fromHigh, toLow, toHigh, twiddle }) => {
    const [a, b] = fromLow.load(2);
    const [c, d] = fromHigh.load(2);
    const [cosine, sine] = twiddle.load(2);
    const even = scaled(k, [k.add(a, c), k.subtract(b, d)], evenScale);
    const odd = rotate(k, [k.subtract(a, c), k.add(b, d)], [cosine, sine]);
    toLow.store([k.add(even[0], odd[0]), k.add(even[1], odd[1])]);
    toHigh.store([k.subtract(even[0], odd[0]), k.subtract(odd[1], even[1])]);
  });
}

/** From `half` complex bins to the `half` + 1 bins of the real samples. */
export const untangle = defineKernel(signature, (k, args) => {
  const [even, odd] = point(k, args.source).load(2);
  const zero = k.cast(0, even.type);
  point(k, args.destination).store([k.multiply(k.add(even, odd), args.scale), zero]);
  const nyquist = advance(k, args.destination, k.multiply(args.half, 2));
  point(k, nyquist).store([k.multiply(k.subtract(even, odd), args.scale), zero]);
  mixMirroredBins(k, args, k.multiply(args.scale, 0.5), product);
});

/** The way back, with a table of twice the modulus. Imaginary parts at both ends are not read. */
export const tangle = defineKernel(signature, (k, args) => {
  const [first] = point(k, args.source).load(1);
  const [last] = point(k, advance(k, args.source, k.multiply(args.half, 2))).load(1);
  point(k, args.destination).store(
    scaled(k, [k.add(first, last), k.subtract(first, last)], args.scale),
  );
  mixMirroredBins(k, args, args.scale, conjugateProduct);
});

const copySignature = { source: 'data', destination: 'data', count: 'integer' } as const;

/** Real numbers to complex points. */
export const widen = defineKernel(copySignature, (k, { source, destination, count }) =>
  eachPoint(k, count, { from: [source, 1], to: [destination, 2] }, ({ from, to }) => {
    const [value] = from.load(1);
    to.store([value, k.cast(0, value.type)]);
  }),
);

export const realParts = defineKernel(copySignature, (k, { source, destination, count }) =>
  eachPoint(k, count, { from: [source, 2], to: [destination, 1] }, ({ from, to }) =>
    to.store(from.load(1)),
  ),
);

/** The whole spectrum of an odd number of samples, from bin 0 and the `count` bins after it. */
export const mirror = defineKernel(copySignature, (k, { source, destination, count }) => {
  const [first] = point(k, source).load(1);
  point(k, destination).store([first, k.cast(0, first.type)]);
  const walks = {
    from: [advance(k, source, 2), 2],
    low: [advance(k, destination, 2), 2],
    high: [advance(k, destination, k.multiply(count, 4)), -2],
  } as const;
  eachPoint(k, count, walks, ({ from, low, high }) => {
    const [re, im] = from.load(2);
    low.store([re, im]);
    high.store([re, k.unary('negate', im)]);
  });
});
