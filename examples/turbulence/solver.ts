/** What the four solvers share: a velocity, as Fourier modes in a periodic cube of side 2π. */
import type { Communicator } from 'fftsmith/mpi';

export const axes = [0, 1, 2] as const;

export type Flow = (x: number, y: number, z: number) => readonly number[];

export interface Problem {
  /** The highest wavenumber kept along each axis. */
  readonly highest: number;
  readonly viscosity: number;
  /** The velocity at the start. It must have no divergence. */
  readonly flow: Flow;
}

export interface Solver {
  readonly modes: Modes;
  /** The spectrum of each component. */
  readonly velocity: readonly Float64Array[];
  step(dt: number): void;
  dispose(): void;
}

/** This rank's part of an array of three axes. */
interface Part {
  readonly start: readonly number[];
  readonly localShape: readonly number[];
  readonly communicator?: Communicator;
}

/** The kept modes in the half spectrum of a real field of `size` points along each axis. */
export class Modes {
  readonly size: number;
  readonly highest: number;
  private readonly part: Part;

  constructor(size: number, highest: number, part?: Part) {
    this.size = size;
    this.highest = highest;
    this.part = part ?? { start: [0, 0, 0], localShape: [size, size, (size >> 1) + 1] };
  }

  /** `at` is where the mode's real part is stored. The imaginary part follows it. */
  each(visit: (at: number, k: Float64Array, kSquared: number) => void): void {
    const { size, highest } = this;
    const { start, localShape } = this.part;
    const k = new Float64Array(3);
    const keeps = (axis: number, local: number): boolean => {
      const index = start[axis] + local;
      k[axis] = 2 * index > size ? index - size : index;
      return Math.abs(k[axis]) <= highest;
    };
    for (let a = 0; a < localShape[0]; a++) {
      if (!keeps(0, a)) continue;
      for (let b = 0; b < localShape[1]; b++) {
        if (!keeps(1, b)) continue;
        const row = (a * localShape[1] + b) * localShape[2];
        for (let c = 0; c < localShape[2] && keeps(2, c); c++) {
          visit(2 * (row + c), k, k[0] * k[0] + k[1] * k[1] + k[2] * k[2]);
        }
      }
    }
  }

  /** A sum over every rank's modes. Those with kz > 0 count twice, for their conjugates. */
  sum(term: (at: number, k: Float64Array, kSquared: number) => number): number {
    let sum = 0;
    this.each((at, k, kSquared) => (sum += (k[2] > 0 ? 2 : 1) * term(at, k, kSquared)));
    return this.part.communicator?.reduce(sum) ?? sum;
  }

  /** Where a mode is stored, in a spectrum that is not split. */
  find(k: Float64Array): number {
    const { size } = this;
    const row = ((k[0] + size) % size) * size + ((k[1] + size) % size);
    return 2 * (row * ((size >> 1) + 1) + k[2]);
  }
}

/** One entry of the projection that removes a vector's divergence, and with it the pressure. */
export function projection(i: number, j: number, k: Float64Array, kSquared: number): number {
  return (i === j ? 1 : 0) - (kSquared > 0 ? (k[i] * k[j]) / kSquared : 0);
}

/** Writes the spectrum of one component of the vorticity, ik × v. */
export function curl(
  modes: Modes,
  velocity: readonly Float64Array[],
  axis: number,
  vorticity: Float64Array,
): void {
  const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
  const [va, vb] = [velocity[a], velocity[b]];
  vorticity.fill(0);
  modes.each((at, k) => {
    vorticity[at] = k[b] * va[at + 1] - k[a] * vb[at + 1];
    vorticity[at + 1] = k[a] * vb[at] - k[b] * va[at];
  });
}

/** Samples one component of a flow on this rank's part of a grid of `size`³ points. */
export function sample(flow: Flow, axis: number, size: number, part: Part): Float64Array {
  const [nx, ny, nz] = part.localShape;
  const place = (along: number, i: number): number =>
    (2 * Math.PI * (part.start[along] + Math.floor(i))) / size;
  return Float64Array.from(
    { length: nx * ny * nz },
    (_, i) => flow(place(0, i / (ny * nz)), place(1, (i / nz) % ny), place(2, i % nz))[axis],
  );
}
