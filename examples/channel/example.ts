/** The known answers for the channel, and its picture. */
import { check, type Example } from '../shared/frame.ts';
import type { Panel } from '../shared/picture/panel.ts';
import { checkAnnulus } from './annulus-check.ts';
import { Annulus } from './annulus.ts';
import { auditEnergy, followWave, type Wave } from './experiments.ts';
import type { ChannelSpec } from './solver.ts';

/** Orszag (1971), for Re = 10,000 and α = 1. */
const [knownSpeed, knownGrowth] = [0.23752649, 0.00373967];

const intervalsOf = ({ y }: Wave): number => y.length - 3;

const errorOf = ({ speed }: Wave): number =>
  Math.hypot(speed[0] - knownSpeed, speed[1] - knownGrowth);

function drawWave({ y, u }: Wave): Panel {
  const x = Array.from({ length: 129 }, (_, i) => (Math.PI * i) / 32);
  const inside = y.slice(1, -1);
  const values = inside.flatMap((_, j) =>
    x.map((at) => 2 * (u[2 * j + 2] * Math.cos(at) - u[2 * j + 3] * Math.sin(at))),
  );
  const labels = { title: 'The unstable wave at Re = 10,000: u × 10⁶', xLabel: 'x', yLabel: 'y' };
  return { kind: 'field', ...labels, values, x, y: inside, colours: 'diverging', wide: true };
}

function drawErrors(waves: readonly Wave[]): Panel {
  const x = waves.map(intervalsOf);
  const y = waves.map(errorOf);
  const series = [
    { label: 'measured', x, y, dots: true },
    {
      label: 'fourth order',
      x,
      y: x.map((intervals) => y[y.length - 1] * (x[x.length - 1] / intervals) ** 4),
    },
  ];
  const labels = { title: 'Error in the wave speed c', xLabel: 'intervals' };
  return { kind: 'chart', ...labels, series, logX: true, logY: true };
}

function drawAnnulus({ radii, tops }: Annulus): Panel {
  const half = (radii[1] - radii[0]) / 2;
  const reach = radii[radii.length - 1] + half;
  const axis = Array.from({ length: 280 }, (_, i) => reach * ((2 * i) / 279 - 1));
  function finestWave(x: number, y: number): number {
    const ring = radii.findIndex((r) => Math.abs(r - Math.hypot(x, y)) <= half);
    return ring < 0 ? NaN : Math.cos(tops[ring] * Math.atan2(y, x));
  }
  const values = axis.flatMap((y) => axis.map((x) => finestWave(x, y)));
  const title = 'The annulus: the finest mode at each radius';
  return { kind: 'field', title, values, x: axis, y: axis, colours: 'diverging' };
}

export const example: Example = {
  summary: 'Channel flow by compact differences, and an annulus whose modes vary with radius',
  async run({ quick, stage }) {
    const base = { reynolds: 10_000, dt: 0.02, wavenumbers: [1, 1] } as const;
    const follow = (name: string, spec: ChannelSpec, z: 0 | 1, steps: number): Promise<Wave> =>
      followWave(spec, z, steps, stage(name, steps));
    const brief = quick ? 10 : 250;

    const waves: Wave[] = [];
    for (const intervals of quick ? [64, 80] : [32, 48, 64, 96, 128]) {
      const isMain = intervals === 128;
      const spec: ChannelSpec = { ...base, intervals, top: isMain ? [4, 2] : [1, 0] };
      waves.push(await follow(`wave, ${intervals} intervals`, spec, 0, isMain ? 1250 : brief));
    }
    // The coarsest grids are only drawn: at 32 intervals the error is not yet on its asymptote.
    const [coarse, wave] = [waves[quick ? 0 : 2], waves[waves.length - 1]];
    const refinement = intervalsOf(wave) / intervalsOf(coarse);
    const order = Math.log(errorOf(coarse) / errorOf(wave)) / Math.log(refinement);
    const checks = [
      check('Wave speed, Re c', wave.speed[0], knownSpeed, 1e-3 * knownSpeed),
      check('Growth, Im c', wave.speed[1], knownGrowth, 0.01 * knownGrowth),
      check('Energy growth rate', wave.energyGrowth, 2 * knownGrowth, 0.02 * knownGrowth),
      check(`Order, 64 to ${intervalsOf(wave)} intervals`, order, 4, 0.5),
    ];

    if (!quick) {
      // Squire's theorem: an oblique wave has the same c, if k and α Re are the same.
      const squire = { reynolds: 12_500, wavenumbers: [0.8, 0.6], top: [1, 1] } as const;
      const { speed } = await follow(
        'oblique wave',
        { ...base, ...squire, intervals: 128 },
        1,
        brief,
      );
      checks.push(
        check('Oblique wave, Re c', speed[0], knownSpeed, 1e-3 * knownSpeed),
        check('Oblique wave, Im c', speed[1], knownGrowth, 0.01 * knownGrowth),
      );
    }

    const strong: ChannelSpec = { ...base, reynolds: 500, intervals: 64, top: [4, 2] };
    const steps = quick ? 25 : 100;
    const balance = auditEnergy(strong, steps, stage('strong disturbance', steps));

    // The proportions of the paper's annulus: the outer radius is three times the inner.
    const radii = Array.from({ length: 9 }, (_, i) => 1 + i / 4);
    const annulus = new Annulus(radii, quick ? 2 : 4, 24);
    const { error, share } = checkAnnulus(annulus);
    annulus.dispose();
    checks.push(
      check('Energy gained / net work', balance, 1, 1e-3),
      check('Annulus: product against direct sum', error, 0, 1e-12),
      check('Annulus: share of modes stored', share, 2 / 3, 0.01),
    );
    return { checks, panels: [drawWave(wave), drawErrors(waves), drawAnnulus(annulus)] };
  },
};
