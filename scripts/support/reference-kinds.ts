/** The real-to-real transforms, summed straight from their definitions in double-double. */
import * as doubleDouble from './double-double.ts';
import { roots } from './reference.ts';

// The test runner reads an import through a getter on each use, which is slow in a hot loop.
const { productError, sumError } = doubleDouble;

/** y[k] = Σ x[j] · (cosine · cos θ + sine · sin θ), where θ = 2π (j + p)(k + q) / period. */
interface Definition {
  readonly cosine: number;
  readonly sine: number;
  readonly p: number;
  readonly q: number;
  readonly period: number;
  /** The inputs that count half, or under `ortho` √½. */
  readonly lightInputs?: readonly number[];
  /** The outputs that `ortho` weights by √½. */
  readonly lightOutputs?: readonly number[];
}

function definitionsAt(n: number): Record<string, Definition> {
  const dct = { cosine: 2, sine: 0, period: 2 * n };
  const dst = { cosine: 0, sine: 2, period: 2 * n };
  const cas = { cosine: 1, sine: 1, period: n };
  const lapped = { cosine: 1, sine: 0, period: n };
  const ends = [0, n - 1];
  return {
    dct1: { ...dct, p: 0, q: 0, period: 2 * n - 2, lightInputs: ends, lightOutputs: ends },
    dct2: { ...dct, p: 0.5, q: 0, lightOutputs: [0] },
    dct3: { ...dct, p: 0, q: 0.5, lightInputs: [0] },
    dct4: { ...dct, p: 0.5, q: 0.5 },
    dst1: { ...dst, p: 1, q: 1, period: 2 * n + 2 },
    dst2: { ...dst, p: 0.5, q: 1, lightOutputs: [n - 1] },
    dst3: { ...dst, p: 1, q: 0.5, lightInputs: [n - 1] },
    dst4: { ...dst, p: 0.5, q: 0.5 },
    dht: { ...cas, p: 0, q: 0 },
    w2: { ...cas, p: 0.5, q: 0 },
    w3: { ...cas, p: 0, q: 0.5 },
    w4: { ...cas, p: 0.5, q: 0.5 },
    mdct: { ...lapped, p: 0.5 + n / 4, q: 0.5 },
    imdct: { ...lapped, p: 0.5, q: 0.5 + n / 4 },
  };
}

export const realKinds: readonly string[] = Object.keys(definitionsAt(2));

const tables = new Map<number, Float64Array>();
const smallCircle = 4096;

/** Kinds share their tables, so the small ones are kept, and the latest large one. */
function rootsOf(circle: number): Float64Array {
  const table = tables.get(circle) ?? roots(circle);
  for (const other of tables.keys()) if (other > smallCircle) tables.delete(other);
  tables.set(circle, table);
  return table;
}

export interface ReferenceOptions {
  readonly norm?: 'backward' | 'ortho' | 'forward';
  /** The outputs to compute, each in O(n). The default is all of them. */
  readonly outputs?: readonly number[];
}

export function referenceKind(
  kind: string,
  input: ArrayLike<number>,
  { norm = 'backward', outputs }: ReferenceOptions = {},
): Float64Array {
  const size = kind === 'imdct' ? 2 * input.length : input.length;
  const { cosine, sine, p, q, period, lightInputs, lightOutputs } = definitionsAt(size)[kind];
  const isOrtho = norm === 'ortho';
  const gain = kind.endsWith('mdct') ? size / 4 : period;
  const isScaled = (norm === 'backward') === (kind === 'imdct');
  const divisor = isOrtho ? Math.sqrt(gain) : isScaled ? gain : 1;
  const x = Float64Array.from(input);
  for (const j of lightInputs ?? []) x[j] *= isOrtho ? Math.SQRT1_2 : 0.5;
  const circle = 4 * period;
  const table = rootsOf(circle);

  /** Against the real or the imaginary parts of the roots. */
  const dot = (k: number, part: number): number => {
    const step = (4 * (k + q)) % circle;
    let [sum, low, at] = [0, 0, (4 * p * (k + q)) % circle];
    for (let j = 0; j < x.length; j++) {
      const root = table[4 * at + part];
      const term = x[j] * root;
      low += sumError(sum, term, sum + term) + productError(x[j], root, term);
      low += x[j] * table[4 * at + part + 1];
      sum += term;
      at += at + step < circle ? step : step - circle;
    }
    return sum + low;
  };
  const all = (): number[] =>
    Array.from({ length: kind === 'mdct' ? size / 2 : size }, (_, k) => k);
  return Float64Array.from(outputs ?? all(), (k) => {
    const value = (cosine && cosine * dot(k, 0)) - (sine && sine * dot(k, 2));
    return (value * (isOrtho && lightOutputs?.includes(k) ? Math.SQRT1_2 : 1)) / divisor;
  });
}
