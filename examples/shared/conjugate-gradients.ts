/**
 * Diagonally preconditioned conjugate gradients, for a batch of systems whose unknowns are split
 * over ranks. The systems are interleaved and step together, so one message serves them all.
 */
import type { Communicator } from 'fftsmith/mpi';

export interface Systems {
  readonly comm: Communicator;
  /** Entry i of a vector belongs to system i mod `count`. */
  readonly count: number;
  /** Writes A·x to y. Each A is symmetric, and positive wherever `inverseDiagonal` is not zero. */
  readonly apply: (x: Float64Array, y: Float64Array) => void;
  /** Zero at an unknown that must keep its value. */
  readonly inverseDiagonal: Float64Array;
  /** One over the number of copies of each unknown, so that inner products count it once. */
  readonly shares: Float64Array;
}

/** Solves A·x = b from zero, until each residual has shrunk by `tolerance`. Gives the iterations. */
export type Solver = (b: Float64Array, x: Float64Array, tolerance: number) => number;

export function conjugateGradients(systems: Systems): Solver {
  const { comm, count, apply, inverseDiagonal, shares } = systems;
  const { length } = shares;
  const [residual, direction, image] = [0, 1, 2].map(() => new Float64Array(length));
  const residualWeights = shares.map((share, i) => share * inverseDiagonal[i]);
  const sums = new Float64Array(count);

  function dot(x: Float64Array, y: Float64Array, weights: Float64Array): Float64Array {
    for (let system = 0; system < count; system++) {
      let sum = 0;
      for (let i = system; i < length; i += count) sum += weights[i] * x[i] * y[i];
      sums[system] = sum;
    }
    return comm.reduce(sums);
  }

  function turn(system: number, memory: number): void {
    for (let i = system; i < length; i += count) {
      direction[i] = inverseDiagonal[i] * residual[i] + memory * direction[i];
    }
  }

  function advance(system: number, step: number, x: Float64Array): void {
    for (let i = system; i < length; i += count) {
      x[i] += step * direction[i];
      residual[i] -= step * image[i];
    }
  }

  return (b, x, tolerance) => {
    residual.set(b);
    x.fill(0);
    let squares = dot(residual, residual, residualWeights);
    let before = squares;
    const goals = squares.map((square) => tolerance ** 2 * square);
    let open = [...goals.keys()];
    for (let iteration = 0; iteration < 10_000; iteration++) {
      if (!squares.every(Number.isFinite)) break;
      open = open.filter((system) => squares[system] > goals[system]);
      if (open.length === 0) return iteration;
      for (const system of open) turn(system, iteration && squares[system] / before[system]);
      apply(direction, image);
      const curvatures = dot(direction, image, shares);
      for (const system of open) advance(system, squares[system] / curvatures[system], x);
      [before, squares] = [squares, dot(residual, residual, residualWeights)];
    }
    throw new Error('Conjugate gradients did not converge. If a flow blew up, shorten its step.');
  };
}
