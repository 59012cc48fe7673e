/**
 * The Cahn–Hilliard equation. Adding and subtracting (s Ch²/Pe)∇²φ, with s² = 4 Pe/(Ch² Δt), makes
 * the implicit part a square, (∇² − s/2)². Each factor has zero slope at the walls, which gives
 * ∂φ/∂z = ∂³φ/∂z³ = 0 there.
 */
import { Helmholtz } from '../shared/helmholtz.ts';
import { sumOf, times } from '../shared/pointwise.ts';
import { adamsBashforth } from './adams-bashforth.ts';
import type { Grid } from './grid.ts';

export class PhaseField {
  /** 1 in the drop, and −1 around it. */
  phi: Float64Array;
  private readonly grid: Grid;
  private readonly cahn: number;
  private readonly dt: number;
  private readonly helmholtz: Helmholtz;
  private readonly midway = adamsBashforth();

  constructor(grid: Grid, cahn: number, dt: number, phi: Float64Array) {
    this.phi = phi;
    this.grid = grid;
    this.cahn = cahn;
    this.dt = dt;
    this.helmholtz = new Helmholtz(grid.size[1], 2, 'slope');
  }

  /** Takes the velocity on this grid, if there is a flow. */
  step(velocity?: readonly [u: Float64Array, w: Float64Array]): void {
    const { grid, cahn, dt, phi, helmholtz } = this;
    const peclet = 1 / cahn;
    const shift = Math.sqrt(peclet / dt) / cahn; // s/2
    const potential = sumOf([1, times(phi, times(phi, phi))], [-1 - 2 * shift * cahn ** 2, phi]);
    // As the divergence of a flux that is zero at the walls, the explicit part conserves φ.
    const [fluxX, fluxZ] = [grid.dx, grid.dz].map((slope, axis) => {
      const diffusion = [-1 / peclet, slope(potential)] as const;
      return velocity ? sumOf(diffusion, [1, times(velocity[axis], phi)]) : sumOf(diffusion);
    });
    const nz = grid.size[1];
    for (let top = 0; top < fluxZ.length; top += nz) fluxZ[top] = fluxZ[top + nz - 1] = 0;
    const rate = sumOf([-1, grid.dx(fluxX)], [-1, grid.dz(fluxZ)]);
    const f = grid.toModes(sumOf([shift ** 2, phi], [shift ** 2 * dt, this.midway(rate)]));
    this.phi = grid.toGrid(helmholtz.solve(helmholtz.withWalls(f), grid.kSquared, shift, 2));
  }
}

/** The profile at rest, at a distance inside the interface. */
export function equilibrium(distance: number, cahn: number): number {
  return Math.tanh(distance / (Math.SQRT2 * cahn));
}
