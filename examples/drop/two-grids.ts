/** The paper's time step, with the flow on a base grid and the phase field on a finer one. */
import { sumOf, times } from '../shared/pointwise.ts';
import type { Grid, Operator } from './grid.ts';
import { PhaseField } from './phase-field.ts';
import { ShearFlow, type Stress } from './shear-flow.ts';

export interface Fluids {
  readonly reynolds: number;
  readonly weber: number;
  readonly cahn: number;
  /** The drop's over its surroundings'. The difference is explicit, and stable only up to 1. */
  readonly viscosityRatio: number;
}

export class TwoGrids {
  private readonly base: Grid;
  private readonly fine: Grid;
  readonly flow: ShearFlow;
  readonly phase: PhaseField;
  private readonly fluids: Fluids;
  private readonly prolong: Operator;
  private readonly restrict: Operator;

  constructor(base: Grid, fine: Grid, fluids: Fluids, dt: number, phi: Float64Array) {
    this.base = base;
    this.fine = fine;
    this.fluids = fluids;
    this.flow = new ShearFlow(base, fluids.reynolds, dt);
    this.phase = new PhaseField(fine, fluids.cahn, dt, phi);
    this.prolong = base.transferTo(fine);
    this.restrict = fine.transferTo(base);
  }

  step(): void {
    const { fine, flow, phase, prolong, restrict } = this;
    const { cahn, weber } = this.fluids;

    // 1. Surface tension, |∇φ|²I − ∇φ⊗∇φ, is formed on the fine grid and restricted.
    const [slopeX, slopeZ] = [fine.dx(phase.phi), fine.dz(phase.phi)];
    const tension = ((3 / Math.sqrt(8)) * cahn) / weber;
    const normal = restrict(sumOf([1, times(slopeZ, slopeZ)], [-1, times(slopeX, slopeX)]));
    const shear = restrict(times(slopeX, slopeZ));

    // 2. The other stresses are formed on the base grid, from the restricted φ.
    const other = this.flowStress(restrict(phase.phi));

    // 3. The flow advances on the base grid.
    flow.step({
      normal: sumOf([1, other.normal], [tension, normal]),
      shear: sumOf([1, other.shear], [-tension, shear]),
    });

    // 4, 5. The new velocity is prolonged, and carries φ on the fine grid.
    phase.step([prolong(flow.u), prolong(flow.w)]);
  }

  /** Inertia, −u⊗u, and the viscous stress that the drop has beyond that of its surroundings. */
  private flowStress(phi: Float64Array): Stress {
    const { dx, dz } = this.base;
    const { u, w } = this.flow;
    const { reynolds, viscosityRatio } = this.fluids;
    const excess = phi.map((value) => ((viscosityRatio - 1) * (value + 1)) / (2 * reynolds));
    return {
      normal: sumOf([-1, times(u, u)], [1, times(w, w)], [4, times(excess, dx(u))]),
      shear: sumOf([-1, times(u, w)], [1, times(excess, sumOf([1, dz(u)], [1, dx(w)]))]),
    };
  }
}
