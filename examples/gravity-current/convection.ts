/** The onset of convection, from the growth rates of the time-stepped flow. Here Ra = Re·Pe. */
import type { Communicator } from 'fftsmith/mpi';
import { check, type Context, type Outcome } from '../shared/frame.ts';
import { growthRate } from '../shared/measure.ts';
import { times } from '../shared/pointwise.ts';
import { Boussinesq } from './boussinesq.ts';
import { createSlabs } from './slabs.ts';

const { PI, cos, sqrt } = Math;
const critical = 1707.76;

/**
 * The growth rate of faint rolls under a heavy lid, per diffusive time. They lie diagonally, so that
 * both horizontal axes take part.
 */
function rollGrowth(
  comm: Communicator,
  rayleigh: number,
  [nz, steps]: readonly number[],
  tick: () => void,
): number {
  const k = 3.117 / Math.SQRT2;
  const slabs = createSlabs(comm, { points: [3, 3, nz], lengths: [(2 * PI) / k, (2 * PI) / k] });
  const reynolds = sqrt(rayleigh);
  const flow = new Boussinesq(
    slabs,
    { reynolds, peclet: reynolds, coriolis: 0, wallDensity: [1, 0] },
    { density: (x, y, z) => 0.5 + z + 1e-7 * cos(k * (x + y)) * cos(PI * z) },
  );
  // The other modes die in the first three quarters of the run.
  const duration = 0.4;
  const amplitudes = [0.75 * steps, 0.25 * steps].map((count) => {
    for (let step = 0; step < count; step++, tick()) flow.step((reynolds * duration) / steps);
    const w = flow.samples()[2];
    return sqrt(slabs.mean(times(w, w)));
  });
  slabs.dispose();
  return growthRate(amplitudes[0], amplitudes[1], 0.25 * duration);
}

/** Where the line through the first two rates crosses zero. */
function onset([first, second]: readonly number[], rates: readonly number[]): number {
  return first - (rates[0] * (second - first)) / (rates[1] - rates[0]);
}

export function convectionOnset({ quick, comm, stage }: Context): Outcome {
  const rayleighs = quick ? [1650, 1770] : [1650, 1710, 1770];
  const [nz, steps] = quick ? [13, 100] : [25, 600];
  const tick = stage('Onset of convection', 3 * steps * rayleighs.length);
  const [coarse, fine] = [steps, 2 * steps].map((count) =>
    rayleighs.map((rayleigh) => rollGrowth(comm, rayleigh, [nz, count], tick)),
  );
  // The slip at the walls is of first order in Δt, so two step sizes can cancel it.
  const limit = fine.map((rate, i) => 2 * rate - coarse[i]);

  const checks = [
    check('Convection: sign of growth at Ra = 1650', Math.sign(fine[0]), -1, 0),
    check('Convection: sign of growth at Ra = 1770', Math.sign(fine[fine.length - 1]), 1, 0),
    check(
      'Convection: Ra at onset, as Δt → 0',
      onset(rayleighs, limit),
      critical,
      quick ? 17 : 1.7,
    ),
    ...(quick
      ? []
      : [check('Convection: Ra at onset, at Δt/2', onset(rayleighs, fine), critical, 17)]),
  ];
  const series = [
    { label: `Ra = ${critical}`, x: [critical, critical], y: [limit[0], limit[limit.length - 1]] },
    { label: 'Δt → 0', x: rayleighs, y: limit },
    { label: 'Δt', x: rayleighs, y: coarse, dots: true },
    { label: 'Δt/2', x: rayleighs, y: fine, dots: true },
  ];
  const title = 'Onset of convection';
  return {
    checks,
    panels: [{ kind: 'chart', title, xLabel: 'Ra', yLabel: 'growth rate', series }],
  };
}
