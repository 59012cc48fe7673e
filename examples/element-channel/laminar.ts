/** Flows that depend on y alone, and have exact solutions. */
import { readColumn, sample, writeColumn } from '../shared/complex.ts';
import type { Context } from '../shared/frame.ts';
import { largestDifference } from '../shared/measure.ts';
import { integrals, values, type Field } from './calculus.ts';
import { meanWave, offsetOf, type Domain, type Wave } from './domain.ts';
import { createHelmholtz } from './helmholtz.ts';
import { createSolver } from './solver.ts';

/** One wave's complex coefficients or values, from wall to wall, on every rank. */
export function gatherWave(domain: Domain, field: Field, wave: Wave): Float64Array {
  const offset = offsetOf(domain, wave);
  const mine = new Float64Array(offset < 0 ? 0 : (2 * field.length) / domain.width);
  return domain.comm.gather(readColumn(mine, field, offset, domain.width));
}

/** The y of every plane. An edge between elements comes twice. */
export const heights = ({ column, planes }: Domain): Float64Array =>
  column.gather(Float64Array.from(planes));

const meanProfile = (domain: Domain, field: Field): Float64Array =>
  gatherWave(domain, values(domain, field), meanWave).filter((_, i) => i % 2 === 0);

/** The coefficients of the u(y) that has σu − u″ = f, and is zero at the walls. */
export function solveProfile(domain: Domain, sigma: number, f: (y: number) => number): Field {
  const source = new Float64Array(domain.planes.length * domain.width);
  const offset = offsetOf(domain, meanWave);
  if (offset >= 0) writeColumn(sample(domain.planes, f), source, offset, domain.width);
  const solve = createHelmholtz(domain, { viscosity: 1, sigma, walls: 'value' });
  return solve(integrals(domain, source));
}

/** For u = sin πy. */
export function helmholtzError(domain: Domain): number {
  const exact = (y: number): number => Math.sin(Math.PI * y);
  const u = solveProfile(domain, 1, (y) => (Math.PI ** 2 + 1) * exact(y));
  return largestDifference(meanProfile(domain, u), heights(domain).map(exact));
}

/** Poiseuille flow at a time after it starts from rest, for ν = 1 and F = 2. */
export function exactStartUp(y: number, time: number): number {
  let u = 1 - y * y;
  for (let n = 0; n < 20; n++) {
    const k = ((2 * n + 1) * Math.PI) / 2;
    u -= ((4 * (-1) ** n) / k ** 3) * Math.cos(k * y) * Math.exp(-k * k * time);
  }
  return u;
}

/** The profiles of that flow at each of the times, which ascend. */
export function startUp(context: Context, domain: Domain, times: number[]): Float64Array[] {
  const timeStep = 5e-4;
  const rest = new Float64Array(domain.kernels.mass.input.length);
  const march = createSolver(domain, { viscosity: 1, force: 2, timeStep })([rest, rest, rest]);
  const stops = times.map((time) => Math.round(time / timeStep));
  const steps = Math.max(...stops);
  const tick = context.stage('Start-up flow', steps);
  const profiles: Float64Array[] = [];
  for (let step = 1; step <= steps; step++) {
    const [u] = march.next().value;
    if (stops.includes(step)) profiles.push(meanProfile(domain, u));
    tick();
  }
  return profiles;
}
