import { groupOf } from './communicator.ts';
import type { Communicator } from './communicator.ts';
import { createMpiPlan } from './create-plan.ts';
import type { MpiPlan } from './create-plan.ts';
import { localLength } from './exchange.ts';
import { gridRoute } from './grid-transform.ts';
import { layoutOf } from './layout.ts';
import { exactStages, lineRoute } from './line/route.ts';
import { checkFits, loadPipeline } from './pipeline.ts';
import { checkMpiSpec } from './spec.ts';
import type { MpiSpec } from './spec.ts';

/** Prepares a transform of an array that is split over the communicator's ranks. */
export function mpiPlan(
  communicator: Communicator,
  spec: MpiSpec & { precision: 'f32' },
): MpiPlan<Float32Array>;
export function mpiPlan(
  communicator: Communicator,
  spec: MpiSpec & { precision?: 'f64' },
): MpiPlan<Float64Array>;
export function mpiPlan(communicator: Communicator, spec: MpiSpec): MpiPlan;
export function mpiPlan(communicator: Communicator, spec: MpiSpec): MpiPlan {
  const group = groupOf(communicator);
  const problem = checkMpiSpec(spec, group.size);
  const { precision } = problem;
  const { input, output, stages } =
    problem.size.length === 1 && group.size > 1
      ? lineRoute(group, problem, exactStages)
      : gridRoute(group, problem);
  // Rank 0 holds the most, so judging by it makes every rank refuse together.
  checkFits(localLength(input, 0) + localLength(output, 0), precision);
  const options = { precision, backend: spec.backend };
  return createMpiPlan(loadPipeline(localLength(input, group.rank), stages, options), {
    inputLayout: layoutOf(communicator, input),
    outputLayout: layoutOf(communicator, output),
    steps: stages.flatMap(({ step }) => step ?? []),
  });
}
