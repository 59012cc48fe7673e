/** Arithmetic on whole fields, point by point. */

export function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i];
  return product;
}

/** A sum of fields, each with its factor. */
export function sumOf(...terms: (readonly [number, Float64Array])[]): Float64Array {
  const sum = new Float64Array(terms[0][1].length);
  for (const [factor, field] of terms) {
    for (let i = 0; i < sum.length; i++) sum[i] += factor * field[i];
  }
  return sum;
}
