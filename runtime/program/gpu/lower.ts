/** From a problem to everything that a GPU plan needs. */
import type { Recipe } from '../../recipe/recipe.ts';
import { describeProblem, lengthOf } from '../../spec/spec.ts';
import type { Problem } from '../../spec/spec.ts';
import { complexTransforms } from '../complex.ts';
import { lowerTransform } from '../lower.ts';
import { realTransforms } from '../real.ts';
import { trigonometricTransforms } from '../trigonometric.ts';
import { createGpuBuilder } from './core.ts';
import { contiguous } from './dispatch.ts';
import type { GpuLimits, GpuProgram } from './dispatch.ts';
import { pointerTo } from './places.ts';

const transforms = { ...complexTransforms, ...realTransforms, ...trigonometricTransforms() };

export interface GpuJob extends GpuProgram {
  /** Such as "fft of size 1024". */
  readonly title: string;
  readonly recipe: Recipe;
  readonly inputLength: number;
  readonly outputLength: number;
  /** The binding `output` is then the input too. */
  readonly inPlace: boolean;
}

export function checkGpuPrecision(precision: unknown): void {
  if (precision === undefined || precision === 'f32') return;
  throw new RangeError(
    `WGSL has only f32, but the precision is ${String(precision)}. Leave precision out, or run on the CPU.`,
  );
}

export function lowerGpuProblem(problem: Problem, limits: GpuLimits): GpuJob {
  const { inPlace } = problem;
  const program = createGpuBuilder(limits, lengthOf(problem, 'output'));
  const output = pointerTo(contiguous('output'));
  const input = inPlace ? output : pointerTo(contiguous('input'));
  const recipe = lowerTransform(program, problem, transforms, input, output);
  return {
    ...program.finishForDevice(),
    title: describeProblem(problem),
    recipe,
    inputLength: lengthOf(problem, 'input'),
    outputLength: lengthOf(problem, 'output'),
    inPlace,
  };
}
