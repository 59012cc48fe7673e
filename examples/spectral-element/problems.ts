/** Problems with exact solutions. Each gives its largest error at the nodes. */
import { matrixPlan } from 'fftsmith/generator';
import type { Context } from '../shared/frame.ts';
import { gaussRule, interpolationMatrix, lobattoRule, type Rule } from '../shared/legendre.ts';
import { largestDifference } from '../shared/measure.ts';
import { createFlow } from './flow.ts';
import { createHelmholtz } from './helmholtz.ts';
import { boxMesh } from './mesh.ts';
import { createSpace, type Space } from './space.ts';

const { cos, exp, sin, PI } = Math;

const errorOf = ({ comm }: Space, measured: Float64Array, exact: Float64Array): number =>
  comm.reduce(largestDifference(measured, exact), 'max');

function setBoundary({ interior }: Space, u: Float64Array, exact: Float64Array): void {
  for (let i = 0; i < u.length; i++) if (!interior[i]) u[i] = exact[i];
}

/** −∇²u = dπ²u in d dimensions, for u = sin πx · sin πy · …, given u on the boundary. */
export function poissonError(space: Space): number {
  const exact = space.sample((point) => point.reduce((product, x) => product * sin(PI * x), 1));
  const load = exact.map((value, i) => space.shape.length * PI ** 2 * value * space.mass[i]);
  const u = new Float64Array(exact.length);
  setBoundary(space, u, exact);
  createHelmholtz(space, 1, 0).relax(u, load, 1e-14);
  return errorOf(space, u, exact);
}

const reynolds = 40;
const lambda = reynolds / 2 - Math.sqrt(reynolds ** 2 / 4 + 4 * PI ** 2);
const wakeMesh = boxMesh([-0.5, -0.5], [1, 1.5], [2, 4]);

export interface Wake {
  readonly degree: number;
  readonly velocityError: number;
  readonly pressureError: number;
  readonly velocity: readonly Float64Array[];
  readonly pressure: Float64Array;
  /** x, y and u, at the nodes of every rank. */
  readonly nodes: readonly Float64Array[];
}

/** Carries a field from the nodes of one rule to those of another. */
async function refine(field: Float64Array, from: Rule, to: Rule): Promise<Float64Array> {
  const matrix = interpolationMatrix(from.nodes, to.nodes);
  const points = from.nodes.length;
  const plan = await matrixPlan({
    matrix,
    size: [points, points],
    batch: field.length / points ** 2,
  });
  const refined = plan.run(field);
  plan.dispose();
  return refined;
}

/**
 * Kovasznay's steady wake behind a grid, with its velocity given on the boundary. The flow is
 * marched from rest, or from the wake of a lower degree, until its transient is below its error.
 */
export async function kovasznay(context: Context, degree: number, coarse?: Wake): Promise<Wake> {
  const space = await createSpace(context.comm, wakeMesh, degree);
  const timeStep = 0.1 / degree;
  const flow = await createFlow(space, { viscosity: 1 / reynolds, timeStep, tolerance: 0.1 });
  const velocity = [
    space.sample(([x, y]) => 1 - exp(lambda * x) * cos(2 * PI * y)),
    space.sample(([x, y]) => (lambda / (2 * PI)) * exp(lambda * x) * sin(2 * PI * y)),
  ];
  if (coarse) {
    const [from, to] = [coarse.degree, degree];
    for (const [k, component] of coarse.velocity.entries()) {
      flow.velocity[k].set(await refine(component, lobattoRule(from + 1), space.rule));
    }
    flow.pressure.set(await refine(coarse.pressure, gaussRule(from - 1), gaussRule(to - 1)));
  }
  velocity.forEach((exact, k) => setBoundary(space, flow.velocity[k], exact));

  const steps = Math.round(3 / timeStep);
  const tick = context.stage(`Kovasznay flow, degree ${degree}`, steps);
  for (let step = 0; step < steps; step++) {
    flow.step();
    tick();
  }

  const pressure = flow
    .atGaussNodes(space.coordinates[0])
    .map((x) => (1 - exp(2 * lambda * x)) / 2);
  const wake = {
    degree,
    velocity: flow.velocity,
    pressure: flow.pressure,
    velocityError: Math.max(...velocity.map((exact, k) => errorOf(space, flow.velocity[k], exact))),
    pressureError: errorOf(space, flow.pressure, flow.centred(pressure)),
    nodes: [...space.coordinates, flow.velocity[0]].map((field) => space.comm.gather(field)),
  };
  flow.dispose();
  space.dispose();
  return wake;
}
