/**
 * Incompressible flow with a given velocity on the boundary:
 *
 *   ∂u/∂t + u·∇u = −∇p + ν∇²u,   ∇·u = 0.
 *
 * Advection is explicit, by third-order Adams–Bashforth. Each step is then a Stokes problem,
 *
 *   H u_k − C_kᵀ p = B (uⁿ/Δt − advection)_k,   Σ C_k u_k = 0,   H = νA + B/Δt,
 *
 * where C_k is the weak ∂/∂x_k. The pressure has degree N − 2 and lives on Gauss nodes, so it needs
 * no boundary condition. Uzawa's method solves for it by conjugate gradients on Σ C_k H⁻¹ C_kᵀ,
 * with more conjugate gradients inside for H⁻¹. The elements must be parallelograms, for which C_k
 * is exact as it is written here.
 */
import { matrixPlan } from 'fftsmith/generator';
import { conjugateGradients } from '../shared/conjugate-gradients.ts';
import { gaussRule, interpolationMatrix, transposed } from '../shared/legendre.ts';
import { createHelmholtz } from './helmholtz.ts';
import { addProduct, addScaled, addSlopes, type Space } from './space.ts';

export interface Flow {
  /** Its values on the boundary never change. */
  readonly velocity: readonly Float64Array[];
  /** At the Gauss nodes, with zero mean. */
  readonly pressure: Float64Array;
  /** Interpolates a field to the Gauss nodes. */
  atGaussNodes(field: Float64Array): Float64Array;
  /** Subtracts the mean from a field at the Gauss nodes. */
  centred(field: Float64Array): Float64Array;
  step(): void;
  dispose(): void;
}

export interface FlowSpec {
  readonly viscosity: number;
  readonly timeStep: number;
  /** Each step solves for its change, so even a loose tolerance leaves a steady state exact. */
  readonly tolerance: number;
}

const adamsBashforth = [[1], [3 / 2, -1 / 2], [23 / 12, -16 / 12, 5 / 12]];

export async function createFlow(space: Space, spec: FlowSpec): Promise<Flow> {
  const { comm, shape, mass, metric, jacobian, transposes } = space;
  const { viscosity, timeStep, tolerance } = spec;
  const helmholtz = createHelmholtz(space, viscosity, 1 / timeStep);
  const innerTolerance = tolerance / 100;

  // Interpolation to the Gauss nodes, times their weights, along every axis.
  const gauss = gaussRule(shape[0] - 2);
  const matrix = interpolationMatrix(space.rule.nodes, gauss.nodes).map((row, i) =>
    row.map((entry) => entry * gauss.weights[i]),
  );
  const batch = space.elements.length;
  const weigh = await matrixPlan({ matrix, size: shape, batch });
  const size = shape.map((points) => points - 2);
  const spread = await matrixPlan({ matrix: transposed(matrix), size, batch });
  const gaussMass = weigh.run(jacobian);
  const total = (field: Float64Array): number => comm.reduce(field.reduce((a, b) => a + b));
  const volume = total(gaussMass);

  const newField = (): Float64Array => new Float64Array(mass.length);
  const [velocity, response] = [shape.map(newField), shape.map(newField)];
  const load = newField();
  const [pressure, change, defect] = [0, 1, 2].map(() => new Float64Array(gaussMass.length));
  const cofactors = shape.map((_, k) => metric.map((row) => row[k].map((r, i) => r * jacobian[i])));

  /** Σ C_k u_k, less the part along a constant pressure, which the equations leave free. */
  function divergence(u: readonly Float64Array[], result: Float64Array): void {
    weigh.input.fill(0);
    u.forEach((component, k) => addSlopes(space, weigh.input, cofactors[k], component));
    result.set(weigh.run());
    addScaled(result, -total(result) / volume, gaussMass);
  }

  /** Sets `load` to C_kᵀ p. */
  function loadPressure(p: Float64Array, k: number): void {
    spread.input.set(p);
    spread.run();
    load.fill(0);
    transposes.forEach((transpose, a) => {
      addProduct(transpose.input.fill(0), cofactors[k][a], spread.output);
      addScaled(load, 1, transpose.run());
    });
  }

  /** Sets `response` to the velocity H⁻¹Cᵀp that a pressure drives. */
  function respond(p: Float64Array): void {
    response.forEach((component, k) => {
      loadPressure(p, k);
      helmholtz.solve(space.sum(load), component, innerTolerance);
    });
  }

  const solvePressure = conjugateGradients({
    comm,
    count: 1,
    apply(p, result) {
      respond(p);
      divergence(response, result);
    },
    inverseDiagonal: gaussMass.map((weight) => 1 / weight),
    shares: gaussMass.map(() => 1),
  });

  /** B u·∇u */
  function advection(): Float64Array[] {
    const carriers = metric.map((row) => {
      const carrier = newField();
      velocity.forEach((component, k) => addProduct(carrier, row[k], component));
      return carrier.map((speed, i) => speed * mass[i]);
    });
    return velocity.map((component) => {
      const term = newField();
      addSlopes(space, term, carriers, component);
      return term;
    });
  }

  let history: Float64Array[][] = [];
  function step(): void {
    history = [advection(), ...history.slice(0, 2)];
    const weights = adamsBashforth[history.length - 1];
    velocity.forEach((component, k) => {
      loadPressure(pressure, k);
      for (let i = 0; i < load.length; i++) load[i] += (mass[i] * component[i]) / timeStep;
      weights.forEach((weight, age) => addScaled(load, -weight, history[age][k]));
      helmholtz.relax(component, load, innerTolerance);
    });
    divergence(velocity, defect);
    solvePressure(defect, change, tolerance);
    respond(change);
    addScaled(pressure, -1, change);
    velocity.forEach((component, k) => addScaled(component, -1, response[k]));
  }

  return {
    velocity,
    pressure,
    step,
    atGaussNodes: (field) =>
      weigh.run(field.map((value, i) => value * jacobian[i])).map((sum, i) => sum / gaussMass[i]),
    centred(field) {
      const mean = total(field.map((value, i) => value * gaussMass[i])) / volume;
      return field.map((value) => value - mean);
    },
    dispose: () => [weigh, spread].forEach((plan) => plan.dispose()),
  };
}
