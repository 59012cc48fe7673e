/** Steps mass ∂f/∂t = viscous f + forcing: Crank–Nicolson inside a low-storage Runge–Kutta scheme. */
import { Band, BandSolver } from '../shared/band.ts';
import { addScaled } from '../shared/complex.ts';

/** The shares of a step for which each stage applies its own forcing, and the one before. */
export const stages = [
  { own: 8 / 15, earlier: 0 },
  { own: 5 / 12, earlier: -17 / 60 },
  { own: 3 / 4, earlier: -5 / 12 },
] as const;

export class Equation {
  readonly value: Float64Array;
  /** Set this before each stage. */
  readonly forcing: Float64Array;
  private readonly earlierForcing: Float64Array;
  private readonly sides: readonly { explicit: Band; implicit: BandSolver }[];
  private readonly dt: number;

  constructor(mass: Band, viscous: Band, walls: Band, dt: number) {
    this.value = new Float64Array(2 * mass.size);
    this.forcing = this.value.slice();
    this.earlierForcing = this.value.slice();
    this.dt = dt;
    this.sides = stages.map(({ own, earlier }) => {
      const half = ((own + earlier) * dt) / 2;
      return {
        explicit: Band.sum([1, mass], [half, viscous]),
        implicit: new BandSolver(Band.sum([1, mass], [-half, viscous], [1, walls])),
      };
    });
  }

  advance(stage: number): void {
    const { own, earlier } = stages[stage];
    const { explicit, implicit } = this.sides[stage];
    const right = this.earlierForcing;
    for (let i = 0; i < right.length; i++) right[i] *= earlier * this.dt;
    addScaled(right, this.forcing, own * this.dt);
    this.value.set(implicit.solve(explicit.addProduct(right, this.value)));
    this.earlierForcing.set(this.forcing);
  }
}
