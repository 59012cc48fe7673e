/**
 * Flow in a periodic pipe of unit radius, after Morón's nsPipe-CUDA:
 *
 *   ∂u/∂t = N − ∇p + ∇²u/Re + f e_z,   ∇·u = 0,   u = 0 at r = 1,   N = u × ω
 *
 * The force f holds the bulk velocity at ½. A step predicts with the old N, and then corrects with
 * c N(new) + (1 − c) N(old) until the velocity settles.
 *
 * The guide's N is −u·∇u, which differs by a gradient. Left out: its first guess at f, which the
 * correction makes good in any case, and its radial solves on the GPU, since WebGPU has no f64.
 */
import { addScaled, sample } from '../shared/complex.ts';
import { implicitness, Mode, Vector } from './mode.ts';
import { cpuCrossProduct, planeLength, type CrossProduct, type Shape } from './nonlinear.ts';
import { RadialGrid } from './radial.ts';

export const bulkVelocity = 0.5;
/** On the greatest squared change in a correction, over the greatest squared velocity. */
const tolerance = 5e-8;
const mostCorrections = 10;

/** The pipe is 2π long, so k is a whole number. */
export interface PipeSpec extends Shape {
  readonly reynolds: number;
  readonly dt: number;
}

interface State {
  readonly mode: Mode;
  /** Where it lies in a plane of the spectrum. */
  readonly offset: number;
  readonly u: Vector;
  readonly nonlinear: Vector;
  /** The part of the right-hand side that the old time level fixes. */
  readonly fixed: Vector;
}

export class Pipe {
  readonly spec: PipeSpec;
  readonly grid: RadialGrid;
  /** The modes with k ≥ 0, since the flow is real. */
  readonly states: State[] = [];
  /** The force in the last step. */
  force = 0;
  private readonly product: CrossProduct;
  private readonly work: Vector;

  /** Starts as the laminar flow 1 − r². The pipe takes charge of `product`. */
  constructor(spec: PipeSpec, product: CrossProduct = cpuCrossProduct(spec)) {
    const grid = (this.grid = new RadialGrid(spec.radii));
    [this.spec, this.product, this.work] = [spec, product, new Vector(grid)];
    const [around, along] = spec.modes;
    for (let m = 1 - around / 2; m < around / 2; m++) {
      for (let k = 0; k < along / 2; k++) {
        const mode = new Mode(grid, m, k, spec.reynolds, spec.dt);
        const offset = 2 * (((m + around) % around) * (along / 2 + 1) + k);
        const [u, nonlinear, fixed] = [0, 1, 2].map(() => new Vector(grid));
        this.states.push({ mode, offset, u, nonlinear, fixed });
      }
    }
    this.state(0, 0).u.parts[2].set(sample(grid.r, (r) => 1 - r * r));
  }

  state(m: number, k: number): State {
    const found = this.states.find(({ mode }) => mode.m === m && mode.k === k);
    if (!found)
      throw new RangeError(`This pipe has no mode m = ${m}, k = ${k}. Give it more modes.`);
    return found;
  }

  async step(): Promise<void> {
    await this.evaluateNonlinear();
    for (const { mode, u, nonlinear, fixed } of this.states) {
      addScaled(fixed.all.fill(0), nonlinear.all, 1 - implicitness);
      mode.addExplicit(fixed, u);
    }
    this.solve();
    for (let correction = 0; correction < mostCorrections; correction++) {
      await this.evaluateNonlinear();
      if (this.solve() < tolerance) return;
    }
    throw new RangeError(`The corrector does not converge with dt = ${this.spec.dt}. Take less.`);
  }

  /** Sets each mode's `nonlinear` from the present velocity. */
  async evaluateNonlinear(): Promise<void> {
    const { input } = this.product;
    for (const { mode, offset, u } of this.states) {
      this.pack(u, input, offset);
      this.pack(mode.curl(u, this.work), input, input.length / 2 + offset);
    }
    const output = await this.product.run();
    for (const { offset, nonlinear } of this.states) this.unpack(nonlinear, output, offset);
  }

  dispose(): void {
    this.product.dispose();
  }

  /** Makes a new guess at the next velocity, and returns how far that moved it. */
  private solve(): number {
    const next = this.work;
    let change = 0;
    let size = 0;
    for (const { mode, u, nonlinear, fixed } of this.states) {
      next.all.set(fixed.all);
      addScaled(next.all, nonlinear.all, implicitness);
      if (mode.isMean) this.force = mode.solveMean(next, bulkVelocity);
      else mode.solve(next);
      for (let i = 0; i < u.all.length; i++) {
        change = Math.max(change, Math.abs(next.all[i] - u.all[i]));
        size = Math.max(size, Math.abs(u.all[i]));
      }
      u.all.set(next.all);
    }
    return (change / size) ** 2;
  }

  /** u± are not real fields, so the transforms take u_r = (u₊ + u₋)/2 and u_θ = (u₊ − u₋)/2i. */
  private pack({ parts: [plus, minus, z] }: Vector, spectra: Float64Array, start: number): void {
    const stride = planeLength(this.spec);
    const field = stride * this.spec.radii;
    for (let i = 0, at = start; i < z.length; i += 2, at += stride) {
      spectra[at] = (plus[i] + minus[i]) / 2;
      spectra[at + 1] = (plus[i + 1] + minus[i + 1]) / 2;
      spectra[at + field] = (plus[i + 1] - minus[i + 1]) / 2;
      spectra[at + field + 1] = (minus[i] - plus[i]) / 2;
      spectra[at + 2 * field] = z[i];
      spectra[at + 2 * field + 1] = z[i + 1];
    }
  }

  private unpack({ parts: [plus, minus, z] }: Vector, spectra: Float64Array, start: number): void {
    const stride = planeLength(this.spec);
    const field = stride * this.spec.radii;
    for (let i = 0, at = start; i < z.length; i += 2, at += stride) {
      plus[i] = spectra[at] - spectra[at + field + 1];
      plus[i + 1] = spectra[at + 1] + spectra[at + field];
      minus[i] = spectra[at] + spectra[at + field + 1];
      minus[i + 1] = spectra[at + 1] - spectra[at + field];
      z[i] = spectra[at + 2 * field];
      z[i + 1] = spectra[at + 2 * field + 1];
    }
  }
}
