/**
 * The unstable wave of Poiseuille flow at Re = 7500, which goes as exp(i(x − ct)). By Squire's
 * transformation, a wave with kx² + kz² = 1 has the same c and the same v at Re = 7500/kx. That
 * gives a known answer in three dimensions too.
 */
import { writeColumn, type Complex } from '../shared/complex.ts';
import { leadingMode, RateMeter } from '../shared/eigenmode.ts';
import type { Context } from '../shared/frame.ts';
import { values, type Field } from './calculus.ts';
import { offsetOf, type Domain, type Wave } from './domain.ts';
import { gatherWave, solveProfile } from './laminar.ts';
import { createSolver, type March } from './solver.ts';

export const knownSpeed: Complex = [0.24989154, 0.00223497];
export const straightWave: Wave = { kx: 1, kz: 0 };

function poiseuilleSolver(domain: Domain, { kx }: Wave, timeStep: number): March {
  const viscosity = kx / 7500;
  return createSolver(domain, { viscosity, force: 2 * viscosity, timeStep });
}

/** Adds a wave to a flow along x. `mode` has the coefficients of its part along k, then of v. */
function disturbed(domain: Domain, flow: Field, wave: Wave, mode: Float64Array): Field[] {
  const { width, firstElement, basis } = domain;
  const first = 2 * firstElement * basis.matrices.mass.length;
  const part = (start: number): Float64Array =>
    mode.subarray(start + first, start + first + (2 * flow.length) / width);
  const [alongK, v] = [part(0), part(mode.length / 2)];
  const parts = [alongK.map((value) => wave.kx * value), v, alongK.map((value) => wave.kz * value)];
  // At kz = 0, a real field's spectrum also holds the conjugate.
  const offsets = [offsetOf(domain, wave), offsetOf(domain, { kx: -wave.kx, kz: -wave.kz })];
  return parts.map((column, k) => {
    const field = k === 0 ? flow.slice() : new Float64Array(flow.length);
    const columns = [column, column.map((value, i) => (i % 2 ? -value : value))];
    offsets.forEach((offset, j) => offset >= 0 && writeColumn(columns[j], field, offset, width));
    return field;
  });
}

const parabola = (domain: Domain): Field => solveProfile(domain, 0, () => 2);

/** The shape of the wave, from the solver's own response to each coefficient. */
export function unstableMode(context: Context, domain: Domain): Promise<Float64Array> {
  const timeStep = 1e-3;
  const march = poiseuilleSolver(domain, straightWave, timeStep);
  const flow = parabola(domain);
  const size = gatherWave(domain, flow, straightWave).length;
  const tick = context.stage('Finding the unstable wave', size);
  return leadingMode(size, 500 / timeStep, (mode) => {
    const [u, v] = march(disturbed(domain, flow, straightWave, mode)).next().value;
    tick();
    return Float64Array.from([u, v].flatMap((each) => [...gatherWave(domain, each, straightWave)]));
  });
}

export interface Growth {
  readonly c: Complex;
  readonly meter: RateMeter;
  /** The wave's u at the end, on every plane. */
  readonly u: Float64Array;
}

export function grow(
  context: Context,
  domain: Domain,
  { wave, mode, duration }: { wave: Wave; mode: Float64Array; duration: number },
): Growth {
  const timeStep = 0.04;
  const seed = mode.map((value) => 1e-5 * value);
  const start = disturbed(domain, parabola(domain), wave, seed);
  const march = poiseuilleSolver(domain, wave, timeStep)(start);
  const [settling, steps] = [10, Math.round(duration / timeStep)];
  const tick = context.stage(`The wave (${wave.kx}, ${wave.kz})`, settling + steps);
  let fields = start;
  const advance = (): Float64Array => {
    fields = march.next().value;
    tick();
    return gatherWave(domain, fields[1], wave);
  };

  // The first steps are of lower order, so they are not measured.
  for (let step = 1; step < settling; step++) advance();
  const meter = new RateMeter(advance());
  for (let step = 1; step <= steps; step++) meter.record(step * timeStep, advance());
  const [growth, turning] = meter.rate;
  const u = gatherWave(domain, values(domain, fields[0]), wave);
  return { c: [-turning / wave.kx, growth / wave.kx], meter, u };
}
