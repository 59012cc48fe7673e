/** Every kernel family, under the name that programs call it by. Add a file with one line here. */
import type { KernelFamily } from '../definition.ts';
import * as bins from './bins.ts';
import * as convolution from './convolution.ts';
import * as cosineColumns from './cosine-columns.ts';
import * as direct from './direct.ts';
import * as files from './files.ts';
import * as folds from './folds.ts';
import * as gpu from './gpu.ts';
import * as hartley from './hartley.ts';
import * as indexed from './indexed.ts';
import * as lineProducts from './line-products.ts';
import * as lines from './lines.ts';
import * as orbits from './orbits.ts';
import * as mpi from './mpi.ts';
import * as passes from './passes.ts';
import * as pointwise from './pointwise.ts';
import * as rader from './rader.ts';
import * as realColumns from './real-columns.ts';
import * as real from './real.ts';
import * as shifted from './shifted.ts';
import * as signal from './signal.ts';
import * as small from './small.ts';
import * as residues from './residues.ts';
import * as spectral from './spectral.ts';
import * as tables from './tables.ts';
import * as twisted from './twisted.ts';
import * as typeFour from './type-four.ts';
import * as typeTwo from './type-two.ts';
import * as whole from './whole.ts';

const modules: readonly Record<string, unknown>[] = [
  bins,
  convolution,
  cosineColumns,
  direct,
  files,
  folds,
  gpu,
  hartley,
  indexed,
  lineProducts,
  lines,
  orbits,
  mpi,
  passes,
  pointwise,
  rader,
  real,
  realColumns,
  shifted,
  signal,
  small,
  residues,
  spectral,
  tables,
  twisted,
  typeFour,
  typeTwo,
  whole,
];

export function kernelFamily(name: string): KernelFamily {
  const found = modules.map((module) => module[name] as KernelFamily | undefined);
  const families = found.filter((family) => family?.signature);
  if (families.length !== 1 || !families[0]) {
    throw new Error(`Expected one kernel family named ${name}, but found ${families.length}.`);
  }
  return families[0];
}
