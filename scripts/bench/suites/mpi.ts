/** Two ranks against one process, the traffic of eight, and the model that this traffic supports. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundleForNode, hasMpi, mpirun } from '../../support/mpirun.ts';
import type { Measurement } from '../mpi/ranks.ts';
import { formatRatio, formatTime, printTable } from '../report.ts';

/** Assumed, for one rank. */
const speeds = { flopsPerSecond: 5e9, bytesPerSecond: 1e9, secondsPerMessage: 5e-6 };

/** What one rank sends in a transposed complex FFT of side³ points in f64. */
function trafficOf(side: number, grid: readonly number[]): { bytes: number; messages: number } {
  const share = (16 * side ** 3) / grid.reduce((a, b) => a * b);
  return {
    bytes: grid.reduce((total, ranks) => total + share * (1 - 1 / ranks), 0),
    messages: grid.reduce((total, ranks) => total + ranks - 1, 0),
  };
}

function modelRow(side: number, grid: readonly number[]): (string | number)[] {
  const ranks = grid.reduce((a, b) => a * b);
  const { bytes, messages } = trafficOf(side, grid);
  const arithmetic = (5 * side ** 3 * Math.log2(side ** 3)) / ranks / speeds.flopsPerSecond;
  const seconds = arithmetic + bytes / speeds.bytesPerSecond + messages * speeds.secondsPerMessage;
  const megabytes = Number((bytes / 1e6).toPrecision(3));
  const efficiency = `${Math.round((100 * arithmetic) / seconds)}%`;
  return [ranks, grid.join('×'), messages, megabytes, formatTime(1e9 * seconds), efficiency];
}

export default async function (): Promise<void> {
  if (!hasMpi) return console.log('The mpi suite needs mpirun. Install Open MPI.');
  const folder = mkdtempSync(join(tmpdir(), 'fftsmith-'));
  try {
    const entry = join(import.meta.dirname, '..', 'mpi', 'ranks.ts');
    const program = await bundleForNode(entry, join(folder, 'ranks.mjs'));
    const run = async (ranks: number): Promise<Measurement[]> => {
      const { status, stdout, stderr } = await mpirun(ranks, [program]);
      if (status !== 0) throw new Error(`mpirun -np ${ranks} failed: ${stderr}`);
      return JSON.parse(stdout);
    };
    printTable('Two ranks over shared memory, f64', [
      ['Transform', 'Time', 'Against one process', 'MB sent by a rank'],
      ...(await run(2)).map(({ name, nanoseconds, speedUp, bytes }) => [
        name,
        formatTime(nanoseconds),
        formatRatio(speedUp),
        (bytes / 1e6).toFixed(2),
      ]),
    ]);
    printTable('Sent by one of eight ranks in fft 64³, counted and modelled', [
      ['Grid', 'Messages', 'Model', 'Bytes', 'Model'],
      ...(await run(8)).map(({ name, messages, bytes }) => {
        const model = trafficOf(64, name.split(',').map(Number));
        return [name.replace(',', '×'), messages, model.messages, bytes, model.bytes];
      }),
    ]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  const grids = [[64], [256], [1024], [32, 32], [64, 64], [128, 128], [256, 256]];
  printTable('A model, not a measurement: fft 1024³', [
    ['Ranks', 'Grid', 'Messages', 'MB sent', 'Time', 'Efficiency'],
    ...grids.map((grid) => modelRow(1024, grid)),
  ]);
}
