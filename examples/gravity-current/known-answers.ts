/** Small problems whose answers are known. */
import { check, type Context, type Outcome } from '../shared/frame.ts';
import { Helmholtz } from '../shared/helmholtz.ts';
import { largestDifference, observedOrder } from '../shared/measure.ts';
import { times } from '../shared/pointwise.ts';
import { Boussinesq } from './boussinesq.ts';
import { createSlabs } from './slabs.ts';

const { PI, cos, sin, exp } = Math;

export function eigenvalues(): Outcome {
  const [first, second] = new Helmholtz(33, 1, 'value').eigenvalues.toSorted((a, b) => b - a);
  const checks = [
    check('First eigenvalue of d²/dz²', first, -(PI ** 2), 1e-9),
    check('Second eigenvalue of d²/dz²', second, -4 * PI ** 2, 1e-9),
  ];
  return { checks, panels: [] };
}

/** u + iv = cos(πz) exp(−π²t/Re − 2iCt) is exact. */
export function rotatingDecay({ comm }: Context): Outcome {
  const [fluid, end] = [{ reynolds: 20, peclet: 20, coriolis: 0.5 }, 4];
  const slabs = createSlabs(comm, { points: [4, 1, 17], lengths: [1, 1] });
  const exact = (t: number, wave: (angle: number) => number): number =>
    exp((-(PI ** 2) * t) / fluid.reynolds) * wave(-2 * fluid.coriolis * t);
  const shape = slabs.sample((_x, _y, z) => cos(PI * z));

  const [coarse, fine] = [160, 320].map((steps) => {
    const flow = new Boussinesq(slabs, fluid, { u: (_x, _y, z) => cos(PI * z) });
    const path: number[][] = [];
    for (let step = 1; step <= steps; step++) {
      flow.step(end / steps);
      if (step % 16 === 0) path.push(flow.samples().map((q) => 2 * slabs.mean(times(q, shape))));
    }
    const errors = [cos, sin].map((wave, i) =>
      largestDifference(
        flow.samples()[i],
        shape.map((value) => value * exact(end, wave)),
      ),
    );
    return { path, error: comm.reduce(Math.hypot(...errors), 'max') };
  });
  slabs.dispose();

  const t = Array.from({ length: 101 }, (_, i) => (i * end) / 100);
  const [x, y] = [cos, sin].map((wave) => t.map((time) => exact(time, wave)));
  const series = [
    { label: 'Exact', x, y },
    { label: 'Measured', x: fine.path.map(([u]) => u), y: fine.path.map(([, v]) => v), dots: true },
  ];
  return {
    checks: [
      check('Rotating decay: error', fine.error, 0, 1e-6),
      check('Rotating decay: order in time', observedOrder(coarse.error, fine.error), 2, 0.1),
    ],
    panels: [
      { kind: 'chart', title: 'Rotating decay at mid-height', xLabel: 'u', yLabel: 'v', series },
    ],
  };
}

/** Under mpirun, a three-dimensional flow on all of the ranks must match the same flow on one. */
export function ranksAgree({ comm }: Context): Outcome {
  if (comm.size === 1) return { checks: [], panels: [] };
  const alone = comm.split(comm.rank);
  const [shared, single] = [comm, alone].map((ranks) => {
    const slabs = createSlabs(ranks, { points: [32, 4, 33], lengths: [2 * PI, 2 * PI] });
    const flow = new Boussinesq(
      slabs,
      { reynolds: 100, peclet: 100, coriolis: 0.2 },
      { density: (x, y, z) => sin(x + y) + cos(2 * x) * sin(PI * z) },
    );
    for (let step = 0; step < 10; step++) flow.step(0.02);
    const fields = flow.samples().flatMap((samples) => [...slabs.gather(samples)]);
    slabs.dispose();
    return fields;
  });
  alone.dispose();
  const difference = largestDifference(shared, single);
  return { checks: [check(`${comm.size} ranks against one`, difference, 0, 1e-13)], panels: [] };
}
