/** What a kind of codelet is: a definition to check against, and formulas to choose among. */
import type { Definition } from '../graph/check.ts';
import type { Precision } from '../graph/evaluate.ts';
import type { Shape } from '../graph/tensor.ts';
import type { Formula } from '../search/choose.ts';
import type { DftSearch } from '../search/dft-search.ts';
import type { ObjectiveName } from '../search/objectives.ts';

export interface CodeletOptions {
  readonly kind: string;
  /** Row-major. */
  readonly size: number | Shape;
  /** The default is `speed`. */
  readonly optimize?: ObjectiveName;
  readonly algorithm?: string;
  /** The precision that `error` is measured in. The graph is the same for both. */
  readonly precision?: Precision;
  /** A factor on every output, where N is the number of points. The default is none. */
  readonly scale?: 'none' | '1/N' | '1/sqrt(N)';
}

export interface Problem {
  readonly inputCount: number;
  readonly definition: Definition;
  formulas(search: DftSearch): readonly Formula[];
}

export type Kind = (shape: Shape, options: CodeletOptions) => Problem;
