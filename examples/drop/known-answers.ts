/** Small problems whose answers are exact. */
import { check, type Context, type Outcome } from '../shared/frame.ts';
import { growthRate, largestDifference } from '../shared/measure.ts';
import { times } from '../shared/pointwise.ts';
import { Grid } from './grid.ts';
import { equilibrium, PhaseField } from './phase-field.ts';
import { TwoGrids } from './two-grids.ts';

/** The top Chebyshev term is the hard one: on the fine grid it is no longer at the end. */
export function transfers(): Outcome {
  const base = new Grid(64, 65, 2 * Math.PI);
  const fine = base.refined(2);
  const wave = (x: number, z: number): number => Math.cos(3 * x) * Math.cos(64 * Math.acos(z));
  const prolonged = base.transferTo(fine)(base.sample(wave));
  const restricted = fine.transferTo(base)(prolonged);
  const checks = [
    check(
      'cos(3x) T₆₄(z), prolonged: error',
      largestDifference(prolonged, fine.sample(wave)),
      0,
      1e-12,
    ),
    check('Restricted again: error', largestDifference(restricted, base.sample(wave)), 0, 1e-12),
  ];
  base.dispose();
  fine.dispose();
  return { checks, panels: [] };
}

/** A faint cos(kx) about φ = 0 grows at (k² − Ch²k⁴)/Pe, as the mixture starts to part. */
export function spinodalGrowth(): Outcome {
  const [cahn, dt, steps] = [0.05, 1e-6, 50];
  const grid = new Grid(64, 5, 2 * Math.PI);
  const measure = (k: number): number => {
    const wave = grid.sample((x) => 1e-6 * Math.cos(k * x));
    const field = new PhaseField(grid, cahn, dt, wave);
    for (let step = 0; step < steps; step++) field.step();
    const [before, after] = [wave, field.phi].map((phi) => grid.integral(times(phi, wave)));
    return growthRate(before, after, steps * dt);
  };
  const k = [2, 4, 6, 8, 10, 12, 14, 16, 18, 20];
  const rates = k.map(measure);
  grid.dispose();

  const x = Array.from({ length: 83 }, (_, i) => i / 4);
  const series = [
    { label: '(k² − Ch²k⁴)/Pe', x, y: x.map((each) => (each ** 2 - cahn ** 2 * each ** 4) * cahn) },
    { label: 'Measured', x: k, y: rates, dots: true },
  ];
  return {
    checks: [check('Spinodal growth rate at k = 4', rates[k.indexOf(4)], 0.768, 0.000768)],
    panels: [
      { kind: 'chart', title: 'Spinodal growth', xLabel: 'k', yLabel: 'growth rate', series },
    ],
  };
}

/**
 * A flat sheet of thin fluid stays as it is. The shear stress is the same at every height, and it is
 * the walls' difference in speed over ∫dz/η.
 */
export function flatSheet({ quick, stage }: Context): Outcome {
  const [nz, cahn, steps] = quick ? [49, 0.06, 250] : [65, 0.05, 1000];
  const fluids = { reynolds: 0.1, weber: 1, cahn, viscosityRatio: 0.1 };
  const base = new Grid(2, nz, 1);
  const fine = base.refined(2);
  const start = fine.sample((_, z) => equilibrium(0.5 - z, cahn) * equilibrium(0.5 + z, cahn));
  const sheet = new TwoGrids(base, fine, fluids, 0.001, start);
  const tick = stage('A flat sheet in shear', steps);
  for (let step = 0; step < steps; step++, tick()) sheet.step();

  const { phi } = sheet.phase;
  const fluidity = start.map((value) => 1 / (1 + ((fluids.viscosityRatio - 1) * (value + 1)) / 2));
  const stress = fluids.viscosityRatio * base.dz(sheet.flow.u)[nz >> 1];
  const checks = [
    check('Flat sheet: change in φ', largestDifference(phi, start), 0, 1e-4),
    check('Flat sheet: change in ∫φ', fine.integral(phi) - fine.integral(start), 0, 1e-9),
    check('Flat sheet: shear stress', stress, 2 / fine.integral(fluidity), quick ? 0.003 : 0.0003),
  ];
  base.dispose();
  fine.dispose();
  return { checks, panels: [] };
}
