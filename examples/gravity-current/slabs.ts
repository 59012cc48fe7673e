/**
 * The paper's two ways to hold a field. As samples, each rank has some horizontal planes, and
 * transforms them with no messages. As modes, it has whole vertical columns, contiguous in memory,
 * for the matrices that act along z. One exchange turns either into the other.
 */
import { fftfreq } from 'fftsmith';
import { layout, mpiPlan, redistribution, type Communicator } from 'fftsmith/mpi';
import { chebyshevPoints, differentiationMatrix, quadratureWeights } from '../shared/chebyshev.ts';
import { columnOperator } from '../shared/helmholtz.ts';

export interface Domain {
  readonly points: readonly [x: number, y: number, z: number];
  /** The periods. The walls are at z = ±1/2. */
  readonly lengths: readonly [x: number, y: number];
}

export type Profile = (x: number, y: number, z: number) => number;

export interface Slabs {
  readonly domain: Domain;
  /** The horizontal k² of each of this rank's columns. */
  readonly kSquared: Float64Array;
  /** Whether this rank's first column is the horizontal mean. */
  readonly holdsMean: boolean;
  toModes(samples: Float64Array): Float64Array;
  toGrid(modes: Float64Array): Float64Array;
  /** From modes to modes, along x, y or z. */
  derivative(axis: number, modes: Float64Array): Float64Array;
  sample(profile: Profile): Float64Array;
  /** Of samples, over the whole volume. */
  mean(samples: Float64Array): number;
  /** Every rank's samples, with z slowest and x fastest. */
  gather(samples: Float64Array): Float64Array;
  dispose(): void;
}

export function createSlabs(comm: Communicator, domain: Domain): Slabs {
  const [nx, ny, nz] = domain.points;
  const [lx, ly] = domain.lengths;
  const spec = { size: [nz, ny, nx], axes: [1, 2], grid: [comm.size], norm: 'forward' } as const;
  const forward = mpiPlan(comm, { ...spec, kind: 'rfft' });
  const inverse = mpiPlan(comm, { ...spec, kind: 'irfft' });
  const planes = forward.inputLayout;
  const { shape } = forward.outputLayout;
  const columns = layout(comm, { shape, complex: true, grid: [1, 1, comm.size], order: [1, 2, 0] });
  const toColumns = redistribution(forward.outputLayout, columns);
  const toPlanes = redistribution(columns, inverse.inputLayout);

  const width = columns.localShape[2];
  const perColumn = (value: (i: number, j: number) => number): Float64Array =>
    Float64Array.from({ length: ny * width }, (_, column) =>
      value(columns.start[2] + (column % width), Math.floor(column / width)),
    );
  const frequencies = fftfreq(ny, ly / ny);
  const k = [
    perColumn((i) => (2 * Math.PI * i) / lx),
    perColumn((_, j) => 2 * Math.PI * frequencies[j]),
  ];
  const isNyquist = perColumn((i, j) => Number(2 * i === nx || 2 * j === ny));

  const z = chebyshevPoints(nz, 1).subarray(planes.start[0]);
  const weights = quadratureWeights(nz, 1).subarray(planes.start[0]);
  const alongZ = columnOperator(differentiationMatrix(nz, 1));
  const planeOf = (point: number): number => Math.floor(point / (nx * ny));

  return {
    domain,
    kSquared: k[0].map((kx, column) => kx ** 2 + k[1][column] ** 2),
    holdsMean: comm.rank === 0,
    toModes(samples) {
      forward.input.set(samples);
      const modes = toColumns.run(forward.run());
      // A Nyquist mode has no derivative, so the pressure could not keep it free of divergence.
      isNyquist.forEach(
        (is, column) => is && modes.fill(0, 2 * nz * column, 2 * nz * (column + 1)),
      );
      return modes;
    },
    toGrid(modes) {
      toPlanes.run(modes, inverse.input);
      return inverse.run().slice();
    },
    derivative(axis, modes) {
      if (axis === 2) return alongZ(modes);
      const result = new Float64Array(modes.length);
      k[axis].forEach((wavenumber, column) => {
        for (let at = 2 * nz * column; at < 2 * nz * (column + 1); at += 2) {
          result[at] = -wavenumber * modes[at + 1];
          result[at + 1] = wavenumber * modes[at];
        }
      });
      return result;
    },
    sample: (profile) =>
      Float64Array.from({ length: planes.length }, (_, i) =>
        profile((lx * (i % nx)) / nx, (ly * (Math.floor(i / nx) % ny)) / ny, z[planeOf(i)]),
      ),
    mean: (samples) =>
      comm.reduce(samples.reduce((sum, value, i) => sum + weights[planeOf(i)] * value, 0)) /
      (nx * ny),
    gather: (samples) => planes.gather(samples),
    dispose() {
      for (const each of [forward, inverse, toColumns, toPlanes]) each.dispose();
    },
  };
}
