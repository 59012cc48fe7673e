/** Means over the cube, taken from the modes by Parseval's theorem. */
import type { Solver } from './solver.ts';

const power = ({ velocity }: Solver, at: number): number =>
  velocity.reduce((sum, v) => sum + v[at] ** 2 + v[at + 1] ** 2, 0);

export function energy(solver: Solver): number {
  return solver.modes.sum((at) => power(solver, at)) / 2;
}

/** With no divergence, |k × v|² is k²|v|². */
export function meanSquaredVorticity(solver: Solver): number {
  return solver.modes.sum((at, _, kSquared) => kSquared * power(solver, at));
}

/** The energy of the modes whose |k| rounds to `shell`. */
export function shellEnergy(solver: Solver, shell: number): number {
  const inShell = (kSquared: number): boolean => Math.round(Math.sqrt(kSquared)) === shell;
  return solver.modes.sum((at, _, kSquared) => (inShell(kSquared) ? power(solver, at) : 0)) / 2;
}

/** The RMS difference in velocity. `whole` must not be split over ranks. */
export function difference(solver: Solver, whole: Solver): number {
  const squared = solver.modes.sum((at, k) => {
    const there = whole.modes.find(k);
    return solver.velocity.reduce((sum, v, axis) => {
      const other = whole.velocity[axis];
      return sum + (v[at] - other[there]) ** 2 + (v[at + 1] - other[there + 1]) ** 2;
    }, 0);
  });
  return Math.sqrt(squared);
}
