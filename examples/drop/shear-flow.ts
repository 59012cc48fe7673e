/**
 * The flow between walls that move at u = ±1, driven also by a stress T. With u = ∂ψ/∂z and
 * w = −∂ψ/∂x, the paper's fourth-order equation for w is the x-derivative of this one:
 *
 *     ∂ω/∂t = ∇²ω/Re + ∂²(Txx − Tzz)/∂x∂z + (∂²/∂z² − ∂²/∂x²)Txz,    ∇²ψ = ω.
 *
 * ψ has two conditions at each wall and ω has none. So each mode is solved with no ω at the walls,
 * and then takes as much of the responses to ω there as makes the fluid stick.
 */
import { differentiationMatrix } from '../shared/chebyshev.ts';
import { columnOperator, Helmholtz, type ColumnOperator } from '../shared/helmholtz.ts';
import { sumOf } from '../shared/pointwise.ts';
import { adamsBashforth } from './adams-bashforth.ts';
import type { Grid } from './grid.ts';

/** All of a stress that the pressure cannot balance: Txx − Tzz, and Txz. */
export interface Stress {
  readonly normal: Float64Array;
  readonly shear: Float64Array;
}

/** Columns of modes. */
interface Solution {
  readonly omega: Float64Array;
  readonly psi: Float64Array;
  readonly u: Float64Array;
}

export class ShearFlow {
  /** Samples of the velocity. */
  u: Float64Array;
  w: Float64Array;
  private omega: Float64Array;
  private readonly grid: Grid;
  private readonly dt: number;
  private readonly shift: number;
  private readonly helmholtz: Helmholtz;
  private readonly slope: ColumnOperator;
  /** To ω = 1 at the top wall, and at the bottom one. Both are real. */
  private readonly responses: Solution[];
  private readonly midway = adamsBashforth();

  constructor(grid: Grid, reynolds: number, dt: number) {
    const nz = grid.size[1];
    this.grid = grid;
    this.dt = dt;
    this.shift = (2 * reynolds) / dt;
    this.helmholtz = new Helmholtz(nz, 2, 'value');
    this.slope = columnOperator(differentiationMatrix(nz));
    this.u = grid.sample((_, z) => z);
    this.w = grid.sample(() => 0);
    this.omega = grid.toModes(grid.sample(() => 1));
    this.responses = [0, 2 * (nz - 1)].map((wall) => {
      const f = this.omega.map((_, i) => Number(i % (2 * nz) === wall));
      return this.solutionOf(this.helmholtz.solve(f, grid.kSquared, this.shift));
    });
  }

  step({ normal, shear }: Stress): void {
    const { grid, dt, shift, helmholtz } = this;
    const curl = sumOf([1, grid.dx(grid.dz(normal))], [1, grid.dzz(shear)], [-1, grid.dxx(shear)]);
    // Crank–Nicolson, for the sum of the old ω and the new.
    const f = sumOf([-2 * shift, this.omega], [-shift * dt, grid.toModes(this.midway(curl))]);
    const sum = helmholtz.solve(helmholtz.withWalls(f), grid.kSquared, shift);
    const solution = this.solutionOf(sumOf([1, sum], [-1, this.omega]));
    this.stickToWalls(solution);
    this.omega = solution.omega;
    this.u = grid.toGrid(solution.u);
    this.w = sumOf([-1, grid.dx(grid.toGrid(solution.psi))]);
  }

  /** ψ = 0 at both walls: nothing crosses them, and the channel carries no net flow. */
  private solutionOf(omega: Float64Array): Solution {
    const { helmholtz, grid } = this;
    const psi = helmholtz.solve(helmholtz.withWalls(omega.slice()), grid.kSquared, 0);
    return { omega, psi, u: this.slope(psi) };
  }

  private stickToWalls(solution: Solution): void {
    const length = 2 * this.grid.size[1];
    const [upper, lower] = this.responses;
    for (let top = 0; top < solution.u.length; top += length) {
      const bottom = top + length - 2;
      const determinant = upper.u[top] * lower.u[bottom] - lower.u[top] * upper.u[bottom];
      for (const part of [0, 1]) {
        const wallSpeed = top + part === 0 ? 1 : 0;
        const topSlip = wallSpeed - solution.u[top + part];
        const bottomSlip = -wallSpeed - solution.u[bottom + part];
        const a = (topSlip * lower.u[bottom] - bottomSlip * lower.u[top]) / determinant;
        const b = (bottomSlip * upper.u[top] - topSlip * upper.u[bottom]) / determinant;
        for (const name of ['omega', 'psi', 'u'] as const) {
          const [field, first, second] = [solution[name], upper[name], lower[name]];
          for (let at = top; at <= bottom; at += 2)
            field[at + part] += a * first[at] + b * second[at];
        }
      }
    }
  }
}
