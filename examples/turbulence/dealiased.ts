/**
 * Iovieno, Cavazzoni and Tordella's solver, on slabs. It stores only the modes that it keeps. They
 * are padded by the 3/2 rule inside the transpose between ranks, which is what `modes` asks of
 * `mpiPlan`. The nonlinear term is −P·(ik·T), where T is the spectrum of v ⊗ v.
 */
import { nextFastLen } from 'fftsmith';
import { mpiPlan, type Communicator } from 'fftsmith/mpi';
import { axes, curl, Modes, sample, type Problem, type Solver } from './solver.ts';

/** Each stage goes this share of the step from its start, at the rate that the last stage gave. */
export const fourStages: readonly number[] = [1 / 4, 1 / 3, 1 / 2, 1];
export const midpointRule: readonly number[] = [1 / 2, 1];

export interface DealiasedSolver extends Solver {
  /** One component of the vorticity on the whole grid, on rank 0. */
  vorticity(axis: number): Float64Array;
}

export function dealiasedSolver(
  comm: Communicator,
  { highest, viscosity, flow }: Problem,
  stages: readonly number[],
): DealiasedSolver {
  const [kept, points] = [2 * highest + 1, nextFastLen(3 * highest + 1, true)];
  const spec = { size: axes.map(() => points), modes: axes.map(() => kept), transposed: true };
  const toGrid = mpiPlan(comm, { ...spec, kind: 'irfft' });
  const toModes = mpiPlan(comm, { ...spec, kind: 'rfft' });
  const modes = new Modes(kept, highest, toModes.outputLayout);

  const velocity = axes.map((axis) => toModes.run(sample(flow, axis, points, toModes.inputLayout)));
  const [start, flux] = [0, 1].map(() => axes.map(() => new Float64Array(toGrid.input.length)));
  const samples = axes.map(() => new Float64Array(toGrid.output.length));

  /** Sets `flux` to ik·T. */
  function momentumFlux(): void {
    for (const axis of axes) toGrid.run(velocity[axis], samples[axis]);
    for (const component of flux) component.fill(0);
    for (const i of axes) {
      for (const j of axes.slice(i)) {
        const [vi, vj, product] = [samples[i], samples[j], toModes.input];
        for (let point = 0; point < product.length; point++) product[point] = vi[point] * vj[point];
        const stress = toModes.run();
        modes.each((at, k) => {
          flux[i][at] -= k[j] * stress[at + 1];
          flux[i][at + 1] += k[j] * stress[at];
          if (i === j) return;
          flux[j][at] -= k[i] * stress[at + 1];
          flux[j][at + 1] += k[i] * stress[at];
        });
      }
    }
  }

  function stage(h: number): void {
    momentumFlux();
    modes.each((at, k, kSquared) => {
      for (let part = at; part < at + 2; part++) {
        const along = k[0] * flux[0][part] + k[1] * flux[1][part] + k[2] * flux[2][part];
        const pressure = kSquared > 0 ? along / kSquared : 0;
        for (let i = 0; i < 3; i++) {
          const rate = k[i] * pressure - flux[i][part] - viscosity * kSquared * velocity[i][part];
          velocity[i][part] = start[i][part] + h * rate;
        }
      }
    });
  }

  return {
    modes,
    velocity,
    step(dt) {
      for (const axis of axes) start[axis].set(velocity[axis]);
      for (const share of stages) stage(share * dt);
    },
    vorticity(axis) {
      curl(modes, velocity, axis, toGrid.input);
      return toGrid.outputLayout.gather(toGrid.run(), 0);
    },
    dispose() {
      toGrid.dispose();
      toModes.dispose();
    },
  };
}
