/** Derivatives and integrals of fields, as coefficients or at the quadrature points. */
import type { Domain } from './domain.ts';

export type Field = Float64Array;

/** Σ weights[j] · fields[j] */
export function combine(weights: readonly number[], fields: readonly Field[]): Field {
  const sum = new Float64Array(fields[0].length);
  fields.forEach((field, j) => {
    for (let i = 0; i < sum.length; i++) sum[i] += weights[j] * field[i];
  });
  return sum;
}

export const difference = (a: Field, b: Field): Field => combine([1, -1], [a, b]);

/** Multiplies each element's part of a field, in place, by a power of its half-width. */
function stretch({ halfWidths }: Domain, field: Field, power: number): Field {
  const each = field.length / halfWidths.length;
  halfWidths.forEach((half, e) => {
    const factor = half ** power;
    for (let i = e * each; i < (e + 1) * each; i++) field[i] *= factor;
  });
  return field;
}

/** ∂/∂x or ∂/∂z, which multiplies each wave by ik. */
export function along({ waves, width }: Domain, k: 'kx' | 'kz', field: Field): Field {
  const slope = new Float64Array(field.length);
  waves.forEach((wave, w) => {
    const wavenumber = wave[k];
    for (let i = 2 * w; i < field.length; i += width) {
      slope[i] = -wavenumber * field[i + 1];
      slope[i + 1] = wavenumber * field[i];
    }
  });
  return slope;
}

/** From coefficients to values at the points. */
export const values = ({ kernels }: Domain, field: Field): Field => kernels.values.run(field);

/** From coefficients to ∂/∂y at the points. */
export const across = (domain: Domain, field: Field): Field =>
  stretch(domain, domain.kernels.slopes.run(field), -1);

/** From values at the points to ∫ ψ f dy, for each mode ψ of each element. */
export const integrals = (domain: Domain, field: Field): Field =>
  stretch(domain, domain.kernels.testValues.run(field), 1);

/** The same for ∫ ψ′ f dy, where the half-widths cancel. */
export const slopeIntegrals = ({ kernels }: Domain, field: Field): Field =>
  kernels.testSlopes.run(field);
