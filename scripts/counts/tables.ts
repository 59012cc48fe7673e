/** The published tables, and the codelets that answer each. */
import { buildCodelet, type CodeletOptions, type Counts } from '../../generator/codelet.ts';
import published from './published.json' with { type: 'json' };

export type PublishedCount = number | { readonly adds: number; readonly muls: number };

export interface Table {
  readonly title: string;
  readonly source: string;
  /** What follows `fftsmith count` to give our figures, with N for the size. */
  readonly command: string;
  readonly published: Readonly<Record<string, PublishedCount>>;
  count(size: number): { readonly counts: Counts; readonly algorithm: string };
}

function codeletTable(
  name: keyof typeof published,
  title: string,
  options: Omit<CodeletOptions, 'size'>,
): Table {
  const { kind, algorithm, optimize } = options;
  return {
    title,
    source: published[name].source,
    command: `${kind} N ${algorithm ? `--algorithm ${algorithm}` : `--optimize ${optimize}`}`,
    published: published[name].counts,
    count: (size) => buildCodelet({ ...options, size }),
  };
}

export const TABLES: readonly Table[] = [
  codeletTable('fftFlops', 'Complex DFT: flops', { kind: 'fft', optimize: 'flops' }),
  codeletTable('fftFma', 'Complex DFT: fused operations', { kind: 'fft', optimize: 'fma' }),
  codeletTable('rfftFlops', 'Real DFT: flops', { kind: 'rfft', optimize: 'flops' }),
  codeletTable('fftScaled', 'Sizes q·2^m', { kind: 'fft', optimize: 'flops' }),
  codeletTable('fftSplitNesting', 'Prime sizes by split nesting', {
    kind: 'fft',
    algorithm: 'split-nesting',
  }),
];
