/**
 * Incompressible flow in a periodic cube, by the Fourier pseudo-spectral method:
 *
 *     ∂v̂/∂t = P·FFT(v × ω) − νk²v̂,    P = I − kk/k²,    ω̂ = ik × v̂.
 *
 * lean.ts has the six- and seven-array schedules of Cai and Chen, "A memory-saving algorithm for
 * spectral method of three-dimensional homogeneous isotropic turbulence" (2011). dealiased.ts has
 * the solver of Iovieno, Cavazzoni and Tordella, "A new technique for a parallel dealiased
 * pseudospectral Navier–Stokes code" (2001).
 *
 * Left out: forcing, single precision, and any split of the schedules over ranks. The first paper
 * names no dealiasing and the second no Runge–Kutta coefficients, so those are our choices.
 */
import { resamplePlan } from 'fftsmith/spectral';
import { check, combine, type Context, type Example, type Outcome } from '../shared/frame.ts';
import { observedOrder } from '../shared/measure.ts';
import type { Panel } from '../shared/picture/panel.ts';
import { conventionalSchedule } from './conventional.ts';
import { dealiasedSolver, fourStages, midpointRule, type DealiasedSolver } from './dealiased.ts';
import { scatteredWaves, taylorGreen, taylorGreenSeries, travellingWave } from './flows.ts';
import { leanSchedule } from './lean.ts';
import { difference, energy, meanSquaredVorticity, shellEnergy } from './statistics.ts';

/** All four solve the same truncated equations by the midpoint rule, so only rounding parts them. */
function compareSolvers({ quick, comm, stage }: Context): Outcome {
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

function orderInTime(): Outcome {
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

function inviscidVortex({ quick, stage }: Context): Outcome {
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

/** The vorticity through the face y = 0, interpolated to a finer grid. */
function face(solver: DealiasedSolver, title: string): Panel[] {
  const cube = solver.vorticity(1);
  if (cube.length === 0) return [];
  const n = Math.round(Math.cbrt(cube.length));
  const refine = resamplePlan({ from: [n, n], to: [4 * n, 4 * n] });
  const values = refine.run(refine.input.map((_, i) => cube[(i % n) * n * n + Math.floor(i / n)]));
  refine.dispose();
  const x = Array.from({ length: 4 * n }, (_, i) => (2 * Math.PI * i) / (4 * n));
  return [
    { kind: 'field', title, values, x, y: x, xLabel: 'x', yLabel: 'z', colours: 'diverging' },
  ];
}

/** With viscosity the vortex breaks down, and its energy must fall at the rate ν·mean ω². */
function breakdown({ quick, comm, stage }: Context): Outcome {
  const [highest, steps, dt, viscosity] = [quick ? 5 : 21, quick ? 20 : 140, 0.05, 1 / 200];
  const solver = dealiasedSolver(comm, { highest, viscosity, flow: taylorGreen }, fourStages);
  const [energies, dissipation] = [[energy(solver)], [viscosity * meanSquaredVorticity(solver)]];
  const tick = stage('Breakdown at Re = 200, with the dealiased transpose', steps);
  for (let step = 0; step < steps; step++, tick()) {
    solver.step(dt);
    energies.push(energy(solver));
    dissipation.push(viscosity * meanSquaredVorticity(solver));
  }
  const dissipated = dissipation
    .slice(1)
    .reduce((sum, e, i) => sum + (dt * (e + dissipation[i])) / 2, 0);
  const balance = (energies[0] - energies[steps]) / dissipated;

  const marks = [...energies.keys()].filter((step) => step % 7 === 3);
  const loss = marks.map((step) => (energies[step - 1] - energies[step + 1]) / (2 * dt));
  const budget = [
    { label: 'ν · mean ω²', x: dissipation.map((_, step) => step * dt), y: dissipation },
    { label: '−dE/dt', x: marks.map((step) => step * dt), y: loss, dots: true },
  ];
  const k = Array.from({ length: highest - 1 }, (_, i) => i + 2);
  const spectrum = [
    { label: 'k^(−5/3)', x: k, y: k.map((shell) => 0.1 * shell ** (-5 / 3)) },
    { label: 'E(k)', x: k, y: k.map((shell) => shellEnergy(solver, shell)), dots: true },
  ];
  const when = `at t = ${steps * dt}`;
  const panels: Panel[] = [
    { kind: 'chart', title: 'Dissipation at Re = 200', xLabel: 't', series: budget },
    ...face(solver, `Vorticity through y = 0 ${when}`),
    {
      kind: 'chart',
      title: `Spectrum ${when}`,
      xLabel: 'k',
      logX: true,
      logY: true,
      series: spectrum,
    },
  ];
  solver.dispose();
  return { checks: [check('Breakdown: energy lost / dissipated', balance, 1, 1e-3)], panels };
}

export const example: Example = {
  summary: 'Periodic turbulence in six or seven arrays, and with a dealiased transpose',
  run: (context) =>
    combine([inviscidVortex, compareSolvers, orderInTime, breakdown].map((part) => part(context))),
};
