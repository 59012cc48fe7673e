/**
 * Polynomials of degree N on each element, held as values at the Gauss–Lobatto nodes. No matrix
 * of an element is ever formed: every operator is the one small derivative matrix D, or its
 * transpose, along one axis at a time. fftsmith generates a kernel for each.
 */
import { matrixPlan, type MatrixPlan } from 'fftsmith/generator';
import type { Communicator } from 'fftsmith/mpi';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { derivativeMatrix, lobattoRule, transposed, type Rule } from '../shared/legendre.ts';
import { indicesOf, place, type Mesh } from './mesh.ts';
import { createSummation, type Summation } from './summation.ts';

export interface Space extends Summation {
  readonly comm: Communicator;
  readonly rule: Rule;
  /** The shape of one element's nodes. */
  readonly shape: readonly number[];
  /** coordinates[k] is x_k at every node. */
  readonly coordinates: readonly Float64Array[];
  /** metric[a][k] is ∂r_a/∂x_k, for the reference coordinates r. */
  readonly metric: readonly (readonly Float64Array[])[];
  readonly jacobian: Float64Array;
  /** The diagonal mass matrix, before summation. */
  readonly mass: Float64Array;
  /** D along each axis, and its transpose. */
  readonly derivatives: readonly MatrixPlan[];
  readonly transposes: readonly MatrixPlan[];
  /** Samples a function at the nodes. */
  sample(formula: (point: number[]) => number): Float64Array;
  dispose(): void;
}

export async function createSpace(world: Communicator, mesh: Mesh, degree: number): Promise<Space> {
  // A rank needs a whole element. Any that are left over repeat the work among themselves.
  const comm = world.split(Math.floor(world.rank / mesh.elements.length));
  const rule = lobattoRule(degree + 1);
  const shape = mesh.vertices[0].map(() => degree + 1);
  const summation = createSummation(comm, mesh, degree + 1);
  const batch = summation.elements.length;
  const alongEachAxis = (matrix: number[][]): Promise<MatrixPlan[]> =>
    Promise.all(shape.map((_, axis) => matrixPlan({ matrix, size: shape, axes: [axis], batch })));
  const derivatives = await alongEachAxis(derivativeMatrix(rule));
  const transposes = await alongEachAxis(transposed(derivativeMatrix(rule)));

  const indices = indicesOf(shape);
  const references = indices.map((index) => index.map((i) => rule.nodes[i]));
  const weights = indices.map((index) => index.reduce((weight, i) => weight * rule.weights[i], 1));
  const points = summation.elements.flatMap((element) =>
    references.map((r) => place(mesh, mesh.elements[element], r)),
  );
  const sample: Space['sample'] = (formula) => Float64Array.from(points, formula);
  const coordinates = shape.map((_, k) => sample((point) => point[k]));

  // The geometry is a polynomial too, so the same kernels give ∂x_k/∂r_a.
  const tangents = coordinates.map((x) => derivatives.map((derivative) => derivative.run(x)));
  const metric = shape.map(() => shape.map(() => new Float64Array(points.length)));
  const jacobian = Float64Array.from(points, (_, node) => {
    const local = new Matrix(tangents.map((row) => row.map((tangent) => tangent[node])));
    const inverted = inverse(local);
    metric.forEach((row, a) => row.forEach((entry, k) => (entry[node] = inverted.get(a, k))));
    return Math.abs(determinant(local));
  });
  const mass = jacobian.map((volume, node) => volume * weights[node % weights.length]);

  const dispose = (): void =>
    [...derivatives, ...transposes, comm].forEach((each) => each.dispose());
  const geometry = { rule, shape, coordinates, metric, jacobian, mass };
  return { ...summation, ...geometry, comm, derivatives, transposes, sample, dispose };
}

/** sum += a ∘ b */
export function addProduct(sum: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += a[i] * b[i];
}

/** sum += factor · a */
export function addScaled(sum: Float64Array, factor: number, a: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * a[i];
}

/** sum += Σ_a factors[a] ∘ D_a u */
export function addSlopes(
  { derivatives }: Space,
  sum: Float64Array,
  factors: readonly Float64Array[],
  u: Float64Array,
): void {
  derivatives.forEach((derivative, a) => {
    derivative.input.set(u);
    addProduct(sum, factors[a], derivative.run());
  });
}
