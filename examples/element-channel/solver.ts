/**
 * Incompressible flow between walls at y = ±1, periodic in x and z, driven by a force F along x:
 *
 *   ∂u/∂t = u × ω + F − ∇p + ν∇²u,   ∇·u = 0,   ω = ∇ × u,
 *
 * where p includes |u|²/2. A step is the stiffly stable splitting of the third order:
 *
 *   1. f = Σ α_q u[n−q]/Δt + Σ β_q (u × ω + F)[n−q]
 *   2. ∇²p = ∇·f, with ∂p/∂y = −ν Σ β_q (∇ × ω)_y[n−q] at the walls
 *   3. (γ/Δt − ν∇²) u[n+1] = f − ∇p, with u = 0 at the walls
 */
import {
  across,
  along,
  combine,
  difference,
  integrals,
  slopeIntegrals,
  values,
} from './calculus.ts';
import type { Field } from './calculus.ts';
import { meanWave, offsetOf, type Domain } from './domain.ts';
import { createHelmholtz } from './helmholtz.ts';

export interface Physics {
  readonly viscosity: number;
  readonly force: number;
  readonly timeStep: number;
}

/** The first two steps have less history, and so lower orders. */
const schemes = [
  { gamma: 1, alpha: [1], beta: [1] },
  { gamma: 3 / 2, alpha: [2, -1 / 2], beta: [2, -1] },
  { gamma: 11 / 6, alpha: [3, -3 / 2, 1 / 3], beta: [3, -3, 1] },
];

/** What one time gives to the next three, all at the quadrature points. */
interface Level {
  readonly velocity: readonly Field[];
  readonly acceleration: readonly Field[];
  /** (∇ × ω)_y */
  readonly curlOfVorticity: Field;
}

/** a × b, multiplied on the grid: six FFTs out, and three back. */
function cross({ toGrid, toWaves }: Domain, a: readonly Field[], b: readonly Field[]): Field[] {
  const [left, right] = [a, b].map((vector) => vector.map((field) => toGrid.run(field)));
  return [0, 1, 2].map((axis) => {
    const [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
    const [product, aj, ak, bj, bk] = [toWaves.input, left[j], left[k], right[j], right[k]];
    for (let i = 0; i < product.length; i++) product[i] = aj[i] * bk[i] - ak[i] * bj[i];
    return toWaves.run().slice();
  });
}

/** Yields the coefficients of u, v and w after each step from a start. */
export type March = (start: Field[]) => Generator<Field[], never>;

export function createSolver(domain: Domain, physics: Physics): March {
  const { column, width } = domain;
  const { viscosity, force, timeStep } = physics;
  const mean = offsetOf(domain, meanWave);
  const solvePressure = createHelmholtz(domain, { viscosity: 1, sigma: 0, walls: 'slope' });
  const solveVelocity = schemes.map(({ gamma }) =>
    createHelmholtz(domain, { viscosity, sigma: gamma / timeStep, walls: 'value' }),
  );
  const dx = (field: Field): Field => along(domain, 'kx', field);
  const dz = (field: Field): Field => along(domain, 'kz', field);

  function fillMean(field: Field, entry: (value: number) => number): void {
    for (let i = mean; mean >= 0 && i < field.length; i += width) field[i] = entry(field[i]);
  }

  function levelOf(coefficients: readonly Field[]): Level {
    const velocity = coefficients.map((field) => values(domain, field));
    const [u, v, w] = velocity;
    const vorticity = [
      difference(across(domain, coefficients[2]), dz(v)),
      difference(dz(u), dx(w)),
      difference(dx(v), across(domain, coefficients[0])),
    ];
    const acceleration = cross(domain, velocity, vorticity);
    fillMean(acceleration[0], (value) => value + force);
    // The mean pressure, which is not computed, balances the mean of this component.
    fillMean(acceleration[1], () => 0);
    const curlOfVorticity = difference(dz(vorticity[0]), dx(vorticity[2]));
    return { velocity, acceleration, curlOfVorticity };
  }

  /** In weak form, ∫ ∇ψ·∇p = ∫ ∇ψ·f + [ψ ∂p/∂y], since the normal part of f is u's, and zero. */
  function pressureOf([fx, fy, fz]: readonly Field[], wallSlope: Field): Field {
    const sideways = integrals(domain, combine([1, 1], [dx(fx), dz(fz)]));
    const load = difference(slopeIntegrals(domain, fy), sideways);
    const [topMode, topPoint] = [load.length - width, wallSlope.length - width];
    for (let i = 0; i < width; i++) {
      if (column.rank === 0) load[i] -= wallSlope[i];
      if (column.rank === column.size - 1) load[topMode + i] += wallSlope[topPoint + i];
    }
    return solvePressure(load);
  }

  function step(history: readonly Level[]): Field[] {
    const { alpha, beta } = schemes[history.length - 1];
    const f = [0, 1, 2].map((k) =>
      combine(
        [...alpha.map((weight) => weight / timeStep), ...beta],
        [...history.map((old) => old.velocity[k]), ...history.map((old) => old.acceleration[k])],
      ),
    );

    const wallSlope = combine(
      beta.map((weight) => -viscosity * weight),
      history.map((old) => old.curlOfVorticity),
    );
    const pressure = pressureOf(f, wallSlope);
    const p = values(domain, pressure);

    const solve = solveVelocity[history.length - 1];
    return [dx(p), across(domain, pressure), dz(p)].map((gradient, k) =>
      solve(integrals(domain, difference(f[k], gradient))),
    );
  }

  return function* (coefficients) {
    for (let history: Level[] = []; ;) {
      history = [levelOf(coefficients), ...history.slice(0, 2)];
      yield (coefficients = step(history));
    }
  };
}
