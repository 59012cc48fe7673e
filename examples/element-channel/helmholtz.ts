/**
 * Solves σu − ν(u″ − k²u) = f across the channel, for all of a rank's waves at once. An element of
 * half-width J has the matrix ν·stiffness/J + (σ + νk²)·J·mass. In each iteration, the modes at
 * the edge between two ranks travel as one array, whatever the number of waves.
 */
import { conjugateGradients } from '../shared/conjugate-gradients.ts';
import type { Field } from './calculus.ts';
import type { Domain } from './domain.ts';

export interface HelmholtzSpec {
  readonly viscosity: number;
  readonly sigma: number;
  /** What is given at the walls: u = 0, or its slope, which the load then includes. */
  readonly walls: 'value' | 'slope';
}

/** From each element's integrals of f, which it overwrites, to the coefficients of u. */
export type Helmholtz = (load: Field) => Field;

const tolerance = 1e-11;

export function createHelmholtz(domain: Domain, spec: HelmholtzSpec): Helmholtz {
  const { column, basis, waves, width, halfWidths, kernels } = domain;
  const { viscosity, sigma, walls } = spec;
  const modes = basis.matrices.mass.length;
  const each = modes * width;
  const length = halfWidths.length * each;
  const below = column.rank > 0 ? column.rank - 1 : undefined;
  const above = column.rank < column.size - 1 ? column.rank + 1 : undefined;
  const [fromBelow, fromAbove] = [new Float64Array(width), new Float64Array(width)];

  /** Adds up the two copies of the mode at each edge. */
  function assemble(field: Field): Field {
    const [bottom, top] = [field.subarray(0, width), field.subarray(length - width)];
    column.exchange([
      { to: below, send: bottom, from: above, receive: fromAbove },
      { to: above, send: top, from: below, receive: fromBelow },
    ]);
    for (let i = 0; i < width; i++) {
      bottom[i] += fromBelow[i];
      top[i] += fromAbove[i];
      for (let edge = each + i; edge < length; edge += each) {
        field[edge] = field[edge - width] += field[edge];
      }
    }
    return field;
  }

  const tabulate = (entry: (half: number, p: number, k2: number) => number): Field =>
    Float64Array.from({ length }, (_, i) => {
      const { kx, kz } = waves[(i % width) >> 1];
      return entry(
        halfWidths[Math.floor(i / each)],
        Math.floor(i / width) % modes,
        kx ** 2 + kz ** 2,
      );
    });
  const ofStiffness = tabulate((half) => viscosity / half);
  const ofMass = tabulate((half, _, k2) => (sigma + viscosity * k2) * half);
  const diagonalOf = (name: 'mass' | 'stiffness'): Field =>
    tabulate((_, p) => basis.matrices[name][p][p]);
  const [mass, stiffness] = [diagonalOf('mass'), diagonalOf('stiffness')];
  const diagonal = assemble(mass.map((m, i) => ofMass[i] * m + ofStiffness[i] * stiffness[i]));

  // The mean pressure has no unique solution, and stays zero.
  const isSingular = (i: number): boolean => walls === 'slope' && ofMass[i] === 0;
  const inverseDiagonal = diagonal.map((entry, i) => (isSingular(i) ? 0 : 1 / entry));
  if (walls === 'value' && below === undefined) inverseDiagonal.fill(0, 0, width);
  if (walls === 'value' && above === undefined) inverseDiagonal.fill(0, length - width);

  const solve = conjugateGradients({
    comm: column,
    count: width,
    apply(u, result) {
      kernels.mass.input.set(u);
      kernels.stiffness.input.set(u);
      const [mu, ku] = [kernels.mass.run(), kernels.stiffness.run()];
      for (let i = 0; i < length; i++) result[i] = ofMass[i] * mu[i] + ofStiffness[i] * ku[i];
      assemble(result);
    },
    inverseDiagonal,
    shares: assemble(tabulate(() => 1)).map((copies) => 1 / copies),
  });

  return (load) => {
    const u = new Float64Array(length);
    solve(assemble(load), u, tolerance);
    return u;
  };
}
