/** Heavy fluid is let go in the middle of a rotating channel. Its mass and energy must balance. */
import { chebyshevPoints } from '../shared/chebyshev.ts';
import { check, type Context, type Outcome } from '../shared/frame.ts';
import type { FieldPanel } from '../shared/picture/panel.ts';
import { times } from '../shared/pointwise.ts';
import { Boussinesq } from './boussinesq.ts';
import { createSlabs } from './slabs.ts';

interface Budget {
  readonly mass: number;
  readonly kinetic: number;
  readonly potential: number;
  /** The rate at which the two energies fall: by viscosity, less the lifting of mass by diffusion. */
  readonly loss: number;
}

function budget(flow: Boussinesq): Budget {
  const { slabs, fields, fluid } = flow;
  const meanSquare = (modes: Float64Array): number => {
    const samples = slabs.toGrid(modes);
    return slabs.mean(times(samples, samples));
  };
  let [kinetic, loss] = [0, 0];
  for (const component of fields.slice(0, 3)) {
    kinetic += meanSquare(component) / 2;
    for (const axis of [0, 1, 2])
      loss += meanSquare(slabs.derivative(axis, component)) / fluid.reynolds;
  }
  loss += slabs.mean(slabs.toGrid(slabs.derivative(2, fields[3]))) / fluid.peclet;
  const density = slabs.toGrid(fields[3]);
  const potential = slabs.mean(
    times(
      density,
      slabs.sample((_x, _y, z) => z),
    ),
  );
  return { mass: slabs.mean(density), kinetic, potential, loss };
}

function sideView(flow: Boussinesq, field: number, title: string): FieldPanel {
  const { points, lengths } = flow.slabs.domain;
  const x = Array.from({ length: points[0] }, (_, i) => lengths[0] * (i / points[0] - 0.5));
  const values = flow.slabs.gather(flow.samples()[field]);
  const y = chebyshevPoints(points[2], 1);
  return { kind: 'field', wide: true, title, values, x, y, xLabel: 'x', yLabel: 'z' };
}

export function lockRelease({ quick, comm, stage }: Context): Outcome {
  const { nx, nz, reynolds, edge, steps } = quick
    ? { nx: 64, nz: 17, reynolds: 100, edge: 0.25, steps: 24 }
    : { nx: 256, nz: 41, reynolds: 800, edge: 0.06, steps: 300 };
  const [length, dt, budgetEvery] = [7, 1 / 60, 3];
  // The current is uniform across the channel, so one point serves for y. Rotation still drives v.
  const slabs = createSlabs(comm, { points: [nx, 1, nz], lengths: [length, 1] });
  const flow = new Boussinesq(
    slabs,
    { reynolds, peclet: reynolds, coriolis: 0.1 },
    { density: (x) => (1 + Math.tanh((1 - Math.abs(x - length / 2)) / edge)) / 2 },
  );

  const first = budget(flow);
  let [last, lost] = [first, 0];
  const panels: FieldPanel[] = [];
  const tick = stage(`Lock release at Re = ${reynolds}`, steps);
  for (let step = 1; step <= steps; step++, tick()) {
    flow.step(dt);
    if (step % budgetEvery === 0) {
      const now = budget(flow);
      lost += (budgetEvery * dt * (last.loss + now.loss)) / 2;
      last = now;
    }
    if (step % (steps / 2) === 0)
      panels.push(sideView(flow, 3, `Density at t = ${(step * dt).toFixed(1)}`));
  }
  panels.push({
    ...sideView(flow, 1, 'The cross-flow v that rotation drives'),
    colours: 'diverging',
  });
  slabs.dispose();

  const released = first.potential - last.potential;
  const checks = [
    check('Lock release: mass kept', last.mass / first.mass, 1, 1e-5),
    check('Lock release: energy accounted for', (last.kinetic + lost) / released, 1, 0.01),
  ];
  return { checks, panels };
}
