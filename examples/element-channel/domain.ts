/**
 * The two-level grid of ranks. Whole elements are dealt among its rows. The ranks of a row share
 * their planes' FFTs, and those of a column solve across the channel, for the same waves.
 *
 * A field is a row-major array of [element][mode or point][wave][re, im]. Spectra stay transposed,
 * so a rank holds every kx and some of the kz, and each FFT takes one exchange and not two.
 */
import { matrixPlan, type MatrixPlan } from 'fftsmith/generator';
import { mpiPlan, type Communicator, type MpiPlan } from 'fftsmith/mpi';
import { createBasis, elementEdges, type Basis, type Operator } from './basis.ts';

export interface DomainSpec {
  /** The points along x and z. The 2/3 rule keeps the waves below a third of each. */
  readonly points: readonly [number, number];
  /** The least wavenumbers along x and z. */
  readonly wavenumbers: readonly [number, number];
  readonly elements: number;
  readonly degree: number;
}

export interface Wave {
  readonly kx: number;
  readonly kz: number;
}

export interface Domain {
  readonly comm: Communicator;
  /** The ranks with the same waves, from the bottom wall up. */
  readonly column: Communicator;
  readonly basis: Basis;
  readonly waves: readonly Wave[];
  /** The numbers for one mode or point: two for each wave. */
  readonly width: number;
  readonly firstElement: number;
  /** Of this rank's elements. */
  readonly halfWidths: readonly number[];
  /** The y of this rank's planes, which are the quadrature points of its elements. */
  readonly planes: readonly number[];
  /** The basis's matrices, for all of this rank's elements and waves at once. */
  readonly kernels: Record<Operator, MatrixPlan>;
  readonly toGrid: MpiPlan<Float64Array>;
  readonly toWaves: MpiPlan<Float64Array>;
  dispose(): void;
}

export async function createDomain(comm: Communicator, spec: DomainSpec): Promise<Domain> {
  const { points, wavenumbers, elements } = spec;
  const modes = points.map((count) => 2 * Math.ceil(count / 3) - 1);
  const columns = comm.size % 2 === 0 && modes[1] > 1 ? 2 : 1;
  if (comm.size / columns > elements) {
    throw new RangeError(
      `${comm.size} ranks make ${comm.size / columns} rows, but there are only ${elements} elements. Use fewer ranks.`,
    );
  }
  const [column, row] = comm.grid([comm.size / columns, columns]);

  const firstOf = (rank: number): number => Math.floor((rank * elements) / column.size);
  const firstElement = firstOf(column.rank);
  const edges = elementEdges(elements).slice(firstElement, firstOf(column.rank + 1) + 1);
  const halfWidths = edges.slice(1).map((top, e) => (top - edges[e]) / 2);
  const basis = createBasis(spec.degree);
  const planes = halfWidths.flatMap((half, e) =>
    basis.nodes.map((xi) => edges[e] + half * (1 + xi)),
  );

  const fft = { size: points, modes, batch: planes.length, grid: [columns], transposed: true };
  const toGrid = mpiPlan(row, { ...fft, kind: 'irfft' });
  const toWaves = mpiPlan(row, { ...fft, kind: 'rfft' });
  const { start, localShape } = toGrid.inputLayout;
  const waves = Array.from({ length: localShape[0] * localShape[1] }, (_, index) => {
    const [i, j] = [Math.floor(index / localShape[1]), start[1] + (index % localShape[1])];
    return { kx: wavenumbers[0] * (2 * i < modes[0] ? i : i - modes[0]), kz: wavenumbers[1] * j };
  });

  const width = 2 * waves.length;
  const kernels = {} as Domain['kernels'];
  for (const [name, matrix] of Object.entries(basis.matrices)) {
    const size = [halfWidths.length, matrix[0].length, width];
    kernels[name as Operator] = await matrixPlan({ matrix, size, axes: [1] });
  }

  const dispose = (): void =>
    [...Object.values(kernels), toGrid, toWaves, row, column].forEach((each) => each.dispose());
  const share = { waves, width, firstElement, halfWidths, planes };
  return { comm, column, basis, ...share, kernels, toGrid, toWaves, dispose };
}

/** Where a wave starts among the numbers of a mode or point. Negative if another rank has it. */
export const offsetOf = ({ waves }: Domain, wave: Wave): number =>
  2 * waves.findIndex(({ kx, kz }) => kx === wave.kx && kz === wave.kz);

export const meanWave: Wave = { kx: 0, kz: 0 };
