import { describe, expect, it } from 'vitest';
import { buildCodelet } from '../../generator/codelet.ts';
import published from '../../scripts/counts/published.json' with { type: 'json' };
import { instructions } from './graph/reference.ts';

// buildCodelet checks each graph against the definition, so these need only count.
const rows = (table) => Object.entries(published[table].counts).map(([n, best]) => [+n, best]);

describe('the published operation counts', () => {
  it.each([
    ['fftSplitNesting', { algorithm: 'split-nesting' }],
    ['fftScaled', { optimize: 'flops' }],
  ])('are met on additions and on products for %s', (table, options) => {
    for (const [size, best] of rows(table)) {
      const { counts } = buildCodelet({ kind: 'fft', size, ...options });
      expect(counts.adds, `additions at ${size}`).toBeLessThanOrEqual(best.adds);
      expect(counts.muls, `products at ${size}`).toBeLessThanOrEqual(best.muls);
      expect(counts.fmas).toBe(0);
    }
  });

  it.each([
    ['fftFlops', 'fft', 'flops'],
    ['fftFma', 'fft', 'fma'],
    ['rfftFlops', 'rfft', 'flops'],
  ])('are met in total for %s', (table, kind, optimize) => {
    for (const [size, best] of rows(table)) {
      const codelet = buildCodelet({ kind, size, optimize });
      expect(instructions(codelet), `size ${size}`).toBeLessThanOrEqual(best);
      if (optimize === 'flops') expect(codelet.counts.fmas).toBe(0);
    }
  });

  it.each([16, 32])(
    'fall 30 per cent below the products of rows and columns at side %i',
    (side) => {
      const line = buildCodelet({ kind: 'fft', size: side, optimize: 'flops' }).counts;
      const { counts } = buildCodelet({ kind: 'fft', size: [side, side] });
      expect(counts.muls).toBeLessThanOrEqual(0.7 * 2 * side * line.muls);
      expect(counts.adds).toBeLessThanOrEqual(2 * side * line.adds);
    },
  );
});
