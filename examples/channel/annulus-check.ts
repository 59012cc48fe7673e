/** Holds the annulus's product to its definition. */
import type { Complex } from '../shared/complex.ts';
import { relativeDifference } from '../shared/measure.ts';
import type { Annulus, Field } from './annulus.ts';

/** Any mode at any radius: a conjugate for h < 0, and zero where the field has none. */
function reader(field: Field): (h: number, l: number, plane: number) => Complex {
  const columns = new Map(field.map((column) => [`${column.h} ${column.l}`, column]));
  return (h, l, plane) => {
    const sign = h < 0 ? -1 : 1;
    const column = columns.get(`${sign * h} ${sign * l}`);
    if (!column || plane < column.first) return [0, 0];
    const at = 2 * (plane - column.first);
    return [column.values[at], sign * column.values[at + 1]];
  };
}

/** A real field with every mode in it. */
function roughField(annulus: Annulus, seed: number): Field {
  const field = annulus.field();
  for (const { h, l, values } of field) {
    for (let i = 0; i < values.length; i += 2) {
      // Odd in (h, l), so that opposite modes are conjugates.
      const phase = (seed + i) * (h ** 3 + Math.SQRT2 * l ** 3);
      values.set([Math.cos(phase), Math.sin(phase)], i);
    }
  }
  return field;
}

/** The worst error of the product at any radius, and the share of the modes that are stored. */
export function checkAnnulus(annulus: Annulus): { error: number; share: number } {
  const { tops, axialTop } = annulus;
  const [f, g] = [roughField(annulus, 1), roughField(annulus, 2)];
  const product = annulus.multiply(f, g);
  const [readF, readG, readProduct] = [f, g, product].map(reader);

  function convolve(h: number, l: number, plane: number): Complex {
    let [re, im] = [0, 0];
    for (let p = -axialTop; p <= axialTop; p++) {
      for (let q = -tops[plane]; q <= tops[plane]; q++) {
        const [[a, b], [c, d]] = [readF(p, q, plane), readG(h - p, l - q, plane)];
        re += a * c - b * d;
        im += a * d + b * c;
      }
    }
    return [re, im];
  }

  const errors = tops.map((_, plane) => {
    const kept = product.filter(({ first }) => first <= plane);
    const direct = kept.flatMap(({ h, l }) => convolve(h, l, plane));
    const fast = kept.flatMap(({ h, l }) => readProduct(h, l, plane));
    return relativeDifference(fast, direct);
  });
  const stored = product.reduce((sum, { values }) => sum + values.length / 2, 0);
  return { error: Math.max(...errors), share: stored / (product.length * tops.length) };
}
