/** D/Ca for a slightly deformed drop, as viscous as its surroundings, between walls at z = ±1. */
import { Matrix, solve } from 'ml-matrix';
import { chebyshevPoints, differentiationMatrix, quadratureWeights } from '../shared/chebyshev.ts';

/** For a sphere: Taylor's law, with Shapira and Haber's walls. It is the paper's equation 28. */
export function shapiraHaber(radius: number): number {
  return (35 / 32) * (1 + 5.6996 * 1.75 * (radius / 2) ** 3);
}

const [terms, ringPoints, highestWavenumber] = [24, 128, 50];

/** Even stream functions that stick to the walls. */
const shape = (j: number, z: number): number => (1 - z * z) ** 2 * Math.cos(2 * j * Math.acos(z));
const slope = (j: number, z: number): number => (shape(j, z + 1e-6) - shape(j, z - 1e-6)) / 2e-6;

/**
 * For a circle, which is what the example simulates. The shear stretches it at a fixed rate, and
 * tension pulls it back at the speed U sin 2θ that a radial force sin 2θ on the circle drives in
 * Stokes flow. They balance at D/Ca = radius/(6U), which is 1 with no walls. U comes from Galerkin's
 * method, one Fourier mode at a time, with no phase field and no time steps.
 */
export function planeTheory(radius: number, period: number): number {
  const points = 4 * terms + 9;
  const indices = [...Array(terms).keys()];
  const d = differentiationMatrix(points);
  const values = new Matrix(
    Array.from(chebyshevPoints(points), (z) => indices.map((j) => shape(j, z))),
  );
  const weights = Array.from(quadratureWeights(points));
  const [m0, m1, m2] = [values, d.mmul(values), d.mmul(d.mmul(values))].map((basis) =>
    basis.transpose().mulRowVector(weights).mmul(basis),
  );

  /** The work that the force does on the flow whose stream function is shape j times cos kx. */
  const load = (j: number, k: number): number => {
    let sum = 0;
    for (let i = 0; i < ringPoints; i++) {
      const angle = (2 * Math.PI * i) / ringPoints;
      const [x, z] = [radius * Math.cos(angle), radius * Math.sin(angle)];
      const [u, w] = [slope(j, z) * Math.cos(k * x), k * shape(j, z) * Math.sin(k * x)];
      sum += (u * x + w * z) * Math.sin(2 * angle);
    }
    return (2 * Math.PI * sum) / ringPoints;
  };

  let work = 0;
  for (let k = 0; k < highestWavenumber; k += (2 * Math.PI) / period) {
    const loads = Matrix.columnVector(indices.map((j) => load(j, k)));
    const dissipation = Matrix.add(m2, Matrix.mul(m1, 2 * k ** 2)).add(Matrix.mul(m0, k ** 4));
    work += ((k > 0 ? 2 : 1) * loads.dot(solve(dissipation, loads))) / period;
  }
  const speed = work / (Math.PI * radius);
  return radius / (6 * speed);
}
