import { allBanks } from './all-banks.ts';
import { MachinePlan } from './create-plan.ts';
import type { Plan } from './create-plan.ts';
import { withFusedKernels } from './machine/fused.ts';
import { load } from './machine/load.ts';
import type { Backend } from './machine/machine.ts';
import { allTransforms } from './program/all-transforms.ts';
import { lowerVariant } from './program/variants/lower.ts';
import { tunedRecipes } from './recipe/tuning.ts';
import type { Tuning } from './recipe/tuning.ts';
import { checkFlag } from './spec/checks.ts';
import type { Spec } from './spec/spec.ts';
import { checkVariantSpec } from './spec/variant.ts';
import type { VariantSpec } from './spec/variant.ts';

export interface PlanSpec extends Spec, VariantSpec {
  /** By default WebAssembly, or JavaScript where the host refuses that. */
  backend?: Backend;
  /** The same bits on every WebAssembly host, by leaving out fused multiply-adds. */
  reproducible?: boolean;
  /** The parsed JSON of a file from `fftsmith tune`. */
  tuning?: Tuning;
}

/** Prepares a transform to run many times. Call `dispose` when you are done with it. */
export function plan(spec: PlanSpec & { precision: 'f32' }): Plan<Float32Array>;
export function plan(spec: PlanSpec & { precision?: 'f64' }): Plan<Float64Array>;
export function plan(spec: PlanSpec): Plan;
export function plan(spec: PlanSpec): Plan {
  const { problem: untuned, variant } = checkVariantSpec(spec, [
    'backend',
    'reproducible',
    'tuning',
  ]);
  const problem = { ...untuned, choose: tunedRecipes(spec.tuning) };
  const banks = checkFlag('reproducible', spec.reproducible)
    ? allBanks
    : withFusedKernels(allBanks);
  const options = { precision: problem.precision, banks, backend: spec.backend };
  return new MachinePlan(
    problem,
    load(options, (lanes) => lowerVariant(problem, variant, lanes, allTransforms())),
  );
}
