/** The known answers for the pipe, and its picture. */
import { skipsChromium } from '../../scripts/support/chromium.ts';
import { addScaled, type Complex } from '../shared/complex.ts';
import type { RateMeter } from '../shared/eigenmode.ts';
import { check, type Check, type Context, type Example, type Outcome } from '../shared/frame.ts';
import { relativeDifference } from '../shared/measure.ts';
import type { Panel } from '../shared/picture/panel.ts';
import { runInChromium } from './chromium.ts';
import { addJet, addRolls, addSwirl, follow, helicalEigenfunction } from './experiments.ts';
import { drawSection } from './picture.ts';
import { bulkVelocity, Pipe, type PipeSpec } from './solver.ts';

/** The leading λ of exp(iθ + iz + λt). That at Re = 3000 is from Meseguer and Trefethen. */
const eigenvalues: Record<number, Complex> = {
  100: [-0.14713667, -0.57256297],
  3000: [-0.04127564, -0.91146557],
};

const base: PipeSpec = { reynolds: 100, dt: 0.01, radii: 32, modes: [8, 8] };

function checkEigenvalue(name: string, measured: Complex, reynolds: number): Check[] {
  return eigenvalues[reynolds].map((known, i) =>
    check(`${name}, ${['decay', 'frequency'][i]}`, measured[i], known, 5e-3 * Math.abs(known)),
  );
}

function drawDecay(title: string, meter: RateMeter, [rate]: Complex): Panel {
  const thin = (values: number[]): number[] =>
    values.filter((_, i) => i % Math.ceil(values.length / 20) === 0);
  const x = thin(meter.times);
  const series = [
    { label: 'measured', x, y: thin(meter.amplitudes), dots: true },
    { label: 'known rate', x, y: x.map((t) => Math.exp(rate * t)) },
  ];
  return { kind: 'chart', title, xLabel: 't', yLabel: 'amplitude', series, logY: true };
}

async function exactSolutions({ quick, stage }: Context): Promise<Outcome> {
  const steps = quick ? 20 : 300;
  const spec: PipeSpec = quick ? { ...base, modes: [4, 4] } : base;
  const tick = stage('laminar flow and Bessel modes', 3 * steps);
  const pipe = new Pipe(spec);
  const { all } = pipe.state(0, 0).u;
  const laminar = all.slice();
  await follow(pipe, steps, () => all, tick);
  const checks = [
    check('Laminar flow: drift', relativeDifference(all, laminar), 0, 1e-10),
    check('Laminar flow: force × Re', pipe.force * spec.reynolds, 4, 1e-8),
  ];
  const cases = [
    { name: 'Swirl', add: addSwirl, known: 14.68197 },
    { name: 'Jet at fixed flow rate', add: addJet, known: 26.37462 },
  ];
  for (const { name, add, known } of cases) {
    all.set(laminar);
    const { rate } = await follow(pipe, steps, add(pipe), tick);
    checks.push(check(`${name}: decay × Re`, -rate[0] * spec.reynolds, known, 1e-3 * known));
  }
  pipe.dispose();
  return { checks, panels: [] };
}

/** At Re = 100 the next mode dies so much sooner that any start will do, given time. */
async function genericWave({ quick, stage }: Context): Promise<Outcome> {
  const pipe = new Pipe(quick ? { ...base, dt: 0.04, radii: 16, modes: [4, 4] } : base);
  const [settling, steps] = [quick ? 30 : 45, 10].map((time) => Math.round(time / pipe.spec.dt));
  const tick = stage('helical wave, Re = 100', settling + steps);
  const { all } = pipe.state(1, 1).u;
  addRolls(pipe, 1, 1, 1e-6);
  await follow(pipe, settling, () => all, tick);
  const meter = await follow(pipe, steps, () => all, tick);
  pipe.dispose();
  return {
    checks: checkEigenvalue('λ at Re = 100', meter.rate, 100),
    panels: [
      drawSection(pipe, 'The helical wave at Re = 100: axial velocity', (k) => k === 1),
      drawDecay('Its decay, once it has settled', meter, eigenvalues[100]),
    ],
  };
}

async function seededWave({ stage }: Context): Promise<Outcome> {
  const spec = { ...base, reynolds: 3000 };
  const tick = stage('helical wave, Re = 3000', 500);
  const eigenfunction = await helicalEigenfunction(spec);
  const pipe = new Pipe(spec);
  const wave = addScaled(pipe.state(1, 1).u.all, eigenfunction, 1e-6);
  const { rate } = await follow(pipe, 500, () => wave, tick);
  pipe.dispose();
  const checks = checkEigenvalue('λ at Re = 3000', rate, 3000);

  if (skipsChromium) {
    stage('WebGPU is SKIPPED: install Chromium, or set CHROMIUM', 1);
  } else {
    const done = stage('the same with WebGPU, in Chromium', 1);
    const gpu = await runInChromium({ spec, eigenfunction: [...eigenfunction], steps: 50 });
    done();
    checks.push(
      ...checkEigenvalue('λ at Re = 3000 on WebGPU', gpu.eigenvalue, 3000),
      check('u × ω on WebGPU against the CPU', gpu.difference, 0, 1e-6),
    );
  }
  const title = 'The helical wave at Re = 3000';
  return { checks, panels: [drawSection(pipe, title, (k) => k === 1)] };
}

/** Strong rolls lift slow fluid off the wall, and the force must rise to keep the flow rate. */
async function streaks({ stage }: Context): Promise<Outcome> {
  const pipe = new Pipe({ ...base, reynolds: 1850, dt: 0.05, modes: [48, 2] });
  const { all, parts } = pipe.state(0, 0).u;
  addRolls(pipe, 2, 0, 0.05);
  await follow(pipe, 400, () => all, stage('streaks, Re = 1850', 400));
  pipe.dispose();
  return {
    checks: [check('Streaks: bulk velocity', pipe.grid.mean(parts[2]), bulkVelocity, 1e-12)],
    panels: [drawSection(pipe, 'Streaks from four strong rolls, Re = 1850', () => true)],
  };
}

export const example: Example = {
  summary: 'Pipe flow at a fixed flow rate, with its nonlinear term also on WebGPU',
  async run(context) {
    const parts = [exactSolutions, genericWave, ...(context.quick ? [] : [seededWave, streaks])];
    const outcomes: Outcome[] = [];
    for (const part of parts) outcomes.push(await part(context));
    return {
      checks: outcomes.flatMap(({ checks }) => checks),
      panels: outcomes.flatMap(({ panels }) => panels),
    };
  },
};
