/** Disturbances to the laminar flow, and how they grow or decay. */
import { addScaled, sample } from '../shared/complex.ts';
import { leadingMode, RateMeter } from '../shared/eigenmode.ts';
import { Vector } from './mode.ts';
import { Pipe, type PipeSpec } from './solver.ts';

/** Jₙ(x) by Bessel's integral, on which the trapezium rule converges exponentially. */
function bessel(n: number, x: number): number {
  const angles = Array.from({ length: 64 }, (_, i) => (2 * Math.PI * i) / 64);
  return angles.reduce((sum, t) => sum + Math.cos(n * t - x * Math.sin(t)), 0) / angles.length;
}

/** Steps the pipe, and meters whatever `disturbance` reads from it. */
export async function follow(
  pipe: Pipe,
  steps: number,
  disturbance: () => Float64Array,
  tick?: () => void,
): Promise<RateMeter> {
  const meter = new RateMeter(disturbance());
  for (let step = 1; step <= steps; step++) {
    await pipe.step();
    meter.record(step * pipe.spec.dt, disturbance());
    tick?.();
  }
  return meter;
}

/** Adds a mean disturbance, and returns a reader of what is left of it. */
function disturbMean(
  pipe: Pipe,
  add: (parts: readonly Float64Array[]) => void,
): () => Float64Array {
  const { all, parts } = pipe.state(0, 0).u;
  const laminar = all.slice();
  add(parts);
  return () => addScaled(all.slice(), laminar, -1);
}

/** u_θ = J₁(jr), where J₁(j) = 0. It decays at j²/Re, whatever its strength. */
export function addSwirl(pipe: Pipe): () => Float64Array {
  const swirl = sample(pipe.grid.r, (r) => bessel(1, 3.8317059702 * r));
  return disturbMean(pipe, ([plus, minus]) => {
    addScaled(plus, swirl, 0, 1);
    addScaled(minus, swirl, 0, -1);
  });
}

/** u_z = J₀(jr) − J₀(j), where J₂(j) = 0. It decays at j²/Re only if the flow rate is held. */
export function addJet(pipe: Pipe): () => Float64Array {
  const j = 5.1356223018;
  const jet = sample(pipe.grid.r, (r) => bessel(0, j * r) - bessel(0, j));
  return disturbMean(pipe, ([, , z]) => addScaled(z, jet, 0.5));
}

/** Adds the curl of the potential (r e^{iθ})ᵐ e^{ikz} (1 − r²)² e_z, and its conjugate. */
export function addRolls(pipe: Pipe, m: number, k: number, amplitude: number): void {
  const potential = new Vector(pipe.grid);
  potential.parts[2].set(sample(pipe.grid.r, (r) => r ** Math.abs(m) * (1 - r * r) ** 2));
  // When k = 0, the conjugate is a stored mode too.
  for (const { mode, u } of (k === 0 ? [m, -m] : [m]).map((each) => pipe.state(each, k))) {
    addScaled(u.all, mode.curl(potential, new Vector(pipe.grid)).all, amplitude);
  }
}

/** The least damped disturbance of the form exp(iθ + iz). */
export async function helicalEigenfunction(spec: PipeSpec): Promise<Float64Array> {
  const probe = new Pipe({ ...spec, modes: [4, 4] });
  const { all } = probe.state(1, 1).u;
  const eigenfunction = await leadingMode(all.length / 2, 1000 / spec.dt, async (u) => {
    all.set(u);
    await probe.step();
    return all;
  });
  probe.dispose();
  return eigenfunction;
}
