/**
 * The time step. Each of its three stages takes advection and forces by low-storage Runge–Kutta and
 * diffusion by Crank–Nicolson, and then projects the velocity.
 */
import { Helmholtz } from '../shared/helmholtz.ts';
import { sumOf, times } from '../shared/pointwise.ts';
import type { Profile, Slabs } from './slabs.ts';

export interface Fluid {
  readonly reynolds: number;
  readonly peclet: number;
  readonly coriolis: number;
  /** The density at each wall. Left out, no density crosses them. */
  readonly wallDensity?: readonly [top: number, bottom: number];
}

export type Start = Partial<Record<'u' | 'v' | 'w' | 'density', Profile>>;

type Form = 'convective' | 'divergence';

const stages = [
  { a: 0, b: 1 / 3, c: 1 / 6 },
  { a: -5 / 9, b: 15 / 16, c: 5 / 24 },
  { a: -153 / 128, b: 8 / 15, c: 1 / 8 },
];
const axes = [0, 1, 2];

export class Boussinesq {
  /** The modes of u, v, w and ρ. */
  fields: Float64Array[];
  readonly slabs: Slabs;
  readonly fluid: Fluid;
  private readonly fixed: Helmholtz;
  private readonly free: Helmholtz;
  private steps = 0;

  constructor(slabs: Slabs, fluid: Fluid, { u, v, w, density }: Start) {
    this.slabs = slabs;
    this.fluid = fluid;
    this.fields = [u, v, w, density].map((profile) =>
      slabs.toModes(slabs.sample(profile ?? (() => 0))),
    );
    this.fixed = new Helmholtz(slabs.domain.points[2], 1, 'value');
    this.free = new Helmholtz(slabs.domain.points[2], 1, 'slope');
  }

  /** The samples of u, v, w and ρ. */
  samples(): Float64Array[] {
    return this.fields.map((field) => this.slabs.toGrid(field));
  }

  step(dt: number): void {
    // In turn, the two forms act as the skew-symmetric one does, for half of its derivatives.
    const form = this.steps++ % 2 === 0 ? 'convective' : 'divergence';
    let changes = this.fields;
    for (const { a, b, c } of stages) {
      changes = this.explicitRates(form).map((rate, i) => sumOf([dt, rate], [a, changes[i]]));
      this.fields = changes.map((change, i) => this.diffuse(i, sumOf([b, change]), c * dt));
      this.project();
    }
  }

  /** u·∇ of each field, which is also ∇·(u ·). The density always takes the divergence form. */
  advection(form: Form): Float64Array[] {
    const { slabs } = this;
    const samples = this.samples();
    const fluxes: Float64Array[][] = [[], [], [], []];
    return this.fields.map((field, i) => {
      if (form === 'convective' && i < 3) {
        const slope = (axis: number): Float64Array => slabs.toGrid(slabs.derivative(axis, field));
        return slabs.toModes(sumOf(...axes.map((j) => [1, times(samples[j], slope(j))] as const)));
      }
      // u_j u_i was transformed already if j < i.
      fluxes[i] = axes.map((j) => fluxes[j][i] ?? slabs.toModes(times(samples[j], samples[i])));
      return this.divergence(fluxes[i]);
    });
  }

  private divergence(vector: readonly Float64Array[]): Float64Array {
    return sumOf(...axes.map((axis) => [1, this.slabs.derivative(axis, vector[axis])] as const));
  }

  private explicitRates(form: Form): Float64Array[] {
    const [u, v, , density] = this.fields;
    const advected = this.advection(form);
    const rotation = 2 * this.fluid.coriolis;
    return [
      sumOf([-1, advected[0]], [rotation, v]),
      sumOf([-1, advected[1]], [-rotation, u]),
      sumOf([-1, advected[2]], [-1, density]),
      sumOf([-1, advected[3]]),
    ];
  }

  /**
   * Solves q* = q + change + (h/Re)∇²(q + q*) for field i. The unknown is the sum q + q*, which
   * spares us the Laplacian of q.
   */
  private diffuse(i: number, change: Float64Array, h: number): Float64Array {
    const { slabs, fixed, free } = this;
    const { reynolds, peclet, wallDensity } = this.fluid;
    const isDensity = i === 3;
    const shift = (isDensity ? peclet : reynolds) / h;
    const solver = isDensity && !wallDensity ? free : fixed;
    const q = this.fields[i];
    const f = sumOf([-2 * shift, q], [-shift, change]);
    solver.withWalls(f, isDensity && slabs.holdsMean ? wallDensity : undefined);
    // The last projection left a slip at the walls. It is in q, and so in the sum, but not in q*.
    if (solver === fixed) solver.addWalls(f, q);
    return sumOf([1, solver.solve(f, slabs.kSquared, shift)], [-1, q]);
  }

  /** Subtracts the gradient that takes the divergence away. */
  private project(): void {
    const { slabs, free, fields } = this;
    const potential = free.solve(free.withWalls(this.divergence(fields)), slabs.kSquared, 0);
    for (const axis of axes) {
      fields[axis] = sumOf([1, fields[axis]], [-1, slabs.derivative(axis, potential)]);
    }
    // No net flow crosses a horizontal plane: the mean buoyancy is wholly borne by the pressure.
    if (slabs.holdsMean) fields[2].fill(0, 0, 2 * slabs.domain.points[2]);
  }
}
