/** A drop between sliding walls stretches until its surface tension balances the shear. */
import { check, type Context, type Outcome } from '../shared/frame.ts';
import type { FieldPanel } from '../shared/picture/panel.ts';
import { times } from '../shared/pointwise.ts';
import { Grid } from './grid.ts';
import { equilibrium } from './phase-field.ts';
import { planeTheory, shapiraHaber } from './theory.ts';
import { TwoGrids } from './two-grids.ts';

const [radius, reynolds, capillary] = [0.4, 0.1, 0.0625];

/** D = (L − B)/(L + B), for the axes of the ellipse that has the drop's second moments. */
function deformation(grid: Grid, phi: Float64Array): number {
  // A steeper step than φ itself, which outside the drop is not quite −1.
  const inside = phi.map((value) => 1 + Math.tanh(8 * Math.sin((Math.PI * value) / 2)));
  const moment = (p: number, q: number): number =>
    grid.integral(
      times(
        inside,
        grid.sample((x, z) => x ** p * z ** q),
      ),
    );
  const [xx, zz, xz] = [moment(2, 0), moment(0, 2), moment(1, 1)];
  const spread = Math.hypot(xx - zz, 2 * xz);
  const [major, minor] = [Math.sqrt(xx + zz + spread), Math.sqrt(xx + zz - spread)];
  return (major - minor) / (major + minor);
}

/** The square about the drop. */
function view(grid: Grid, samples: Float64Array, title: string): FieldPanel {
  const [nx, nz] = grid.size;
  const kept = [...Array(nx).keys()].filter((i) => Math.abs(grid.x[i]) <= 1.01);
  const values = [...grid.z.keys()].flatMap((j) => kept.map((i) => samples[i * nz + j]));
  const x = kept.map((i) => grid.x[i]);
  return {
    kind: 'field',
    title,
    values,
    x,
    y: grid.z,
    xLabel: 'x',
    yLabel: 'z',
    colours: 'diverging',
  };
}

export function shearedDrop({ quick, stage }: Context): Outcome {
  const { nx, nz, cahn, dt, steps } = quick
    ? { nx: 32, nz: 33, cahn: 0.06, dt: 0.004, steps: 200 }
    : { nx: 64, nz: 65, cahn: 0.03, dt: 0.001, steps: 1000 };
  const base = new Grid(nx, nz, Math.PI);
  const fine = base.refined(2);
  const fluids = { reynolds, weber: (capillary * reynolds) / radius, cahn, viscosityRatio: 1 };
  const circle = fine.sample((x, z) => equilibrium(radius - Math.hypot(x, z), cahn));
  const drop = new TwoGrids(base, fine, fluids, dt, circle);

  const [t, measured] = [[0], [0]];
  const tick = stage('A drop in shear', steps);
  for (let step = 1; step <= steps; step++, tick()) {
    drop.step();
    if (step % (steps / 20) !== 0) continue;
    t.push(step * dt);
    measured.push(deformation(fine, drop.phase.phi));
  }

  const [before, last] = measured.slice(-2);
  const sphere = capillary * shapiraHaber(radius);
  const circular = capillary * planeTheory(radius, base.length);
  const kept = fine.integral(drop.phase.phi) / fine.integral(circle);
  const checks = [
    // The quick run's interface is too thick for the theory of a sphere.
    ...(quick
      ? []
      : [check('Drop: D, against the theory of a sphere', last, sphere, 0.1 * sphere)]),
    check(
      'Drop: D, against the theory of a circle',
      last,
      circular,
      (quick ? 0.1 : 0.03) * circular,
    ),
    check('Drop: last change in D', last - before, 0, 0.005 * circular),
    check('Drop: ∫φ kept', kept, 1, 1e-6),
  ];
  const ends = [0, steps * dt];
  const series = [
    { label: 'Theory of a circle', x: ends, y: [circular, circular] },
    { label: 'Measured', x: t, y: measured, dots: true },
    { label: 'Theory of a sphere', x: ends, y: [sphere, sphere] },
  ];
  const panels = [
    view(fine, drop.phase.phi, `φ, on the ${fine.size.join('×')} grid`),
    view(base, drop.flow.w, `w, on the ${base.size.join('×')} grid`),
    {
      kind: 'chart',
      title: `Deformation at Ca = ${capillary}`,
      xLabel: 't',
      yLabel: 'D',
      series,
    } as const,
  ];
  base.dispose();
  fine.dispose();
  return { checks, panels };
}
