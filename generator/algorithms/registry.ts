import type { Algorithm } from './algorithm.ts';
import { cooleyTukey, fixedRadices } from './cooley-tukey.ts';
import { direct } from './direct.ts';
import { primeFactor } from './prime-factor.ts';
import { rader } from './rader.ts';
import { rowColumn } from './row-column.ts';
import { splitNesting } from './split-nesting.ts';
import { splitRadix } from './split-radix.ts';

/** Between steps that cost the same, the search takes the earlier. */
export const DFT_ALGORITHMS: readonly Algorithm[] = [
  direct,
  primeFactor,
  splitRadix,
  cooleyTukey,
  ...fixedRadices,
  splitNesting,
  rader,
  rowColumn,
];
