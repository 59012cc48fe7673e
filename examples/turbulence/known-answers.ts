/** Small problems whose answers are known. */
import { check, type Context, type Outcome } from '../shared/frame.ts';
import { observedOrder } from '../shared/measure.ts';
import { conventionalSchedule } from './conventional.ts';
import { dealiasedSolver, midpointRule } from './dealiased.ts';
import { scatteredWaves, taylorGreen, taylorGreenSeries, travellingWave } from './flows.ts';
import { leanSchedule } from './lean.ts';
import { difference, energy, meanSquaredVorticity } from './statistics.ts';

/** All four solve the same truncated equations by the midpoint rule, so only rounding parts them. */
export function compareSolvers({ quick, comm, stage }: Context): Outcome {
  const [highest, steps] = quick ? [3, 3] : [10, 20];
  const problem = { highest, viscosity: 0.01, flow: scatteredWaves(highest) };
  const usual = conventionalSchedule(problem);
  const [six, seven] = [leanSchedule(6, problem), leanSchedule(7, problem)];
  const padded = dealiasedSolver(comm, problem, midpointRule);
  const solvers = [usual, six, seven, padded];
  const tick = stage('Four solvers on one flow', steps);
  for (let step = 0; step < steps; step++, tick()) for (const each of solvers) each.step(0.01);
  const checks = [
    check('Six arrays: arrays held', six.box.fields.length, 6, 0),
    check('Six arrays: transforms per step', six.box.transforms / steps, 38, 0),
    check('Seven arrays: arrays held', seven.box.fields.length, 7, 0),
    check('Seven arrays: transforms per step', seven.box.transforms / steps, 26, 0),
    check('Twelve arrays: transforms per step', usual.box.transforms / steps, 18, 0),
    check('Six arrays against twelve', difference(six, usual), 0, 1e-12),
    check('Seven arrays against twelve', difference(seven, usual), 0, 1e-12),
    check('Dealiased transpose against twelve', difference(padded, usual), 0, 1e-12),
  ];
  for (const each of solvers) each.dispose();
  return { checks, panels: [] };
}

export function orderInTime(): Outcome {
  const problem = { highest: 1, viscosity: 0.1, flow: travellingWave(0.1, 0) };
  const exact = leanSchedule(6, { ...problem, flow: travellingWave(0.1, 1) });
  const [coarse, fine] = [20, 40].map((steps) => {
    const solver = leanSchedule(6, problem);
    for (let step = 0; step < steps; step++) solver.step(1 / steps);
    const error = difference(solver, exact);
    solver.dispose();
    return error;
  });
  exact.dispose();
  const order = observedOrder(coarse, fine);
  return { checks: [check('Travelling wave: order in time', order, 2, 0.02)], panels: [] };
}

export function inviscidVortex({ quick, stage }: Context): Outcome {
  const [highest, steps] = [quick ? 5 : 10, 100];
  const solver = leanSchedule(6, { highest, viscosity: 0, flow: taylorGreen });
  const [t, measured] = [[0], [meanSquaredVorticity(solver)]];
  const tick = stage('Inviscid Taylor–Green vortex, in six arrays', steps);
  for (let step = 1; step <= steps; step++, tick()) {
    solver.step(0.5 / steps);
    if (step % 10 !== 0) continue;
    t.push((0.5 * step) / steps);
    measured.push(meanSquaredVorticity(solver));
  }
  const checks = [
    check('Taylor–Green: mean ω² at t = 0.5', meanSquaredVorticity(solver), 0.769901, 2e-5),
    check('Taylor–Green: energy', energy(solver), 1 / 8, 1e-8),
  ];
  solver.dispose();
  const series = [
    { label: 'Series', x: t, y: t.map(taylorGreenSeries) },
    { label: 'Six arrays', x: t, y: measured, dots: true },
  ];
  const title = 'The inviscid vortex';
  return { checks, panels: [{ kind: 'chart', title, xLabel: 't', yLabel: 'mean ω²', series }] };
}
