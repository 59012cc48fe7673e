/** The Taylor–Green vortex breaks down into smaller eddies, on the dealiased solver. */
import { resamplePlan } from 'fftsmith/spectral';
import { check, type Context, type Outcome } from '../shared/frame.ts';
import type { Panel } from '../shared/picture/panel.ts';
import { dealiasedSolver, fourStages, type DealiasedSolver } from './dealiased.ts';
import { taylorGreen } from './flows.ts';
import { energy, meanSquaredVorticity, shellEnergy } from './statistics.ts';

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

/** The energy must fall at the rate ν·mean ω². */
export function breakdown({ quick, comm, stage }: Context): Outcome {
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
