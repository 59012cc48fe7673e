import { allBanks } from './all-banks.ts';
import { MachinePlan } from './create-plan.ts';
import type { Plan } from './create-plan.ts';
import { load } from './machine/load.ts';
import type { Backend } from './machine/machine.ts';
import { allTransforms } from './program/all-transforms.ts';
import { lowerVariant } from './program/variants/lower.ts';
import type { Spec } from './spec/spec.ts';
import { checkVariantSpec } from './spec/variant.ts';
import type { VariantSpec } from './spec/variant.ts';

export interface PlanSpec extends Spec, VariantSpec {
  /** By default WebAssembly, or JavaScript where the host refuses that. */
  backend?: Backend;
}

/** Prepares a transform to run many times. Call `dispose` when you are done with it. */
export function plan(spec: PlanSpec & { precision: 'f32' }): Plan<Float32Array>;
export function plan(spec: PlanSpec & { precision?: 'f64' }): Plan<Float64Array>;
export function plan(spec: PlanSpec): Plan;
export function plan(spec: PlanSpec): Plan {
  const { problem, variant } = checkVariantSpec(spec, ['backend']);
  const options = { precision: problem.precision, banks: allBanks, backend: spec.backend };
  return new MachinePlan(
    problem,
    load(options, (lanes) => lowerVariant(problem, variant, lanes, allTransforms())),
  );
}
