/** Channel flow on Fourier modes and spectral elements. solver.ts has the equations. */
import { check, type Check, type Context, type Example } from '../shared/frame.ts';
import { largestDifference } from '../shared/measure.ts';
import { errorPanel } from '../shared/picture/convergence.ts';
import { createDomain, type Domain, type DomainSpec } from './domain.ts';
import { grow, knownSpeed, straightWave, unstableMode, type Growth } from './instability.ts';
import { exactStartUp, heights, helmholtzError, startUp } from './laminar.ts';
import { growthPanel, startUpPanel, wavePanel } from './panels.ts';

const period = (2 * Math.PI) / knownSpeed[0];

async function withDomain<Result>(
  { comm }: Pick<Context, 'comm'>,
  spec: DomainSpec,
  use: (domain: Domain) => Result | Promise<Result>,
): Promise<Result> {
  const domain = await createDomain(comm, spec);
  try {
    return await use(domain);
  } finally {
    domain.dispose();
  }
}

const speedChecks = (name: string, { c }: Growth): Check[] => [
  check(`${name}, Re c`, c[0], knownSpeed[0], 1e-3 * knownSpeed[0]),
  check(`${name}, Im c`, c[1], knownSpeed[1], 0.02 * knownSpeed[1]),
];

/** The oblique wave has all three components, and lies in the second column of ranks. */
async function obliqueChecks(
  context: Context,
  base: DomainSpec,
  mode: Float64Array,
): Promise<Check[]> {
  const wave = { kx: 0.8, kz: 0.6 };
  const spec: DomainSpec = { ...base, wavenumbers: [wave.kx, wave.kz] };
  const run = (domain: Domain): Growth => grow(context, domain, { wave, mode, duration: period });
  const shared = await withDomain(context, spec, run);
  const checks = speedChecks('Oblique wave', shared);
  if (context.comm.size === 1) return checks;

  const comm = context.comm.split(context.comm.rank);
  const alone = await withDomain({ comm }, spec, run);
  comm.dispose();
  const difference = largestDifference(shared.u, alone.u) / Math.max(...alone.u.map(Math.abs));
  return [...checks, check('Difference from one rank', difference, 0, 1e-7)];
}

export const example: Example = {
  summary: 'Channel flow on Fourier modes and spectral elements, on a grid of ranks',

  async run(context) {
    const { quick } = context;
    const spec: DomainSpec = {
      points: quick ? [4, 2] : [8, 4],
      wavenumbers: [1, 1],
      elements: 6,
      degree: quick ? 8 : 10,
    };
    const degrees = quick ? [8] : [2, 4, 6, 8, 10];
    const errors: number[] = [];
    for (const degree of degrees.slice(0, -1)) {
      errors.push(await withDomain(context, { ...spec, degree }, helmholtzError));
    }

    return withDomain(context, spec, async (domain) => {
      errors.push(helmholtzError(domain));
      const y = heights(domain);
      const times = [0.05, 0.2, 0.5];
      const profiles = startUp(context, domain, times);
      const exact = y.map((height) => exactStartUp(height, 0.5));
      const centre = y.findIndex((height) => Math.abs(height) < 1e-12);
      const mode = await unstableMode(context, domain);
      const growth = grow(context, domain, { wave: straightWave, mode, duration: period });
      return {
        checks: [
          // Exponential convergence: a digit for each degree.
          ...degrees.map((p, i) =>
            check(`Helmholtz error, degree ${p}`, errors[i], 0, 10 ** (1 - p)),
          ),
          check('Start-up, centre at νt = 0.5', profiles[2][centre], exactStartUp(0, 0.5), 1e-6),
          check('Start-up, largest error', largestDifference(profiles[2], exact), 0, 1e-6),
          ...speedChecks('Orr–Sommerfeld', growth),
          ...(quick ? [] : await obliqueChecks(context, spec, mode)),
        ],
        panels: [
          wavePanel(y, growth),
          growthPanel(growth),
          startUpPanel(y, times, profiles),
          errorPanel('Helmholtz’s equation on six elements', degrees, { 'u = sin πy': errors }),
        ],
      };
    });
  },
};
