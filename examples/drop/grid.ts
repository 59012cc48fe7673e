/** A Fourier–Chebyshev grid, periodic in x, with walls at z = ±1. Samples run along z first. */
import { plan } from 'fftsmith';
import { derivativePlan, resamplePlan } from 'fftsmith/spectral';
import { chebyshevPoints, quadratureWeights } from '../shared/chebyshev.ts';

export type Operator = (field: Float64Array) => Float64Array;

interface Runnable {
  run(x: Float64Array): Float64Array;
  dispose(): void;
}

export class Grid {
  readonly size: readonly [nx: number, nz: number];
  readonly length: number;
  readonly x: Float64Array;
  readonly z: Float64Array;
  /** One for each column of modes. */
  readonly kSquared: Float64Array;
  /** Along x alone, to and from the columns that `Helmholtz` solves. */
  readonly toModes: Operator;
  readonly toGrid: Operator;
  /** Derivatives, from samples to samples. */
  readonly dx: Operator;
  readonly dz: Operator;
  readonly dxx: Operator;
  readonly dzz: Operator;
  private readonly plans: Runnable[] = [];

  constructor(nx: number, nz: number, length: number) {
    const size = (this.size = [nx, nz] as const);
    this.length = length;
    this.x = Float64Array.from({ length: nx }, (_, i) => length * (i / nx - 0.5));
    this.z = chebyshevPoints(nz);
    this.kSquared = Float64Array.from(
      { length: (nx >> 1) + 1 },
      (_, i) => ((2 * Math.PI * i) / length) ** 2,
    );
    [this.toModes, this.toGrid] = (['rfft', 'irfft'] as const).map((kind) =>
      this.keep(plan({ kind, size, axes: [0], norm: 'forward' })),
    );
    [this.dx, this.dxx] = [1, 2].map((order) =>
      this.keep(derivativePlan({ size, axis: 0, extent: length, order })),
    );
    [this.dz, this.dzz] = [1, 2].map((order) =>
      this.keep(derivativePlan({ size, axis: 1, basis: 'chebyshev', order })),
    );
  }

  /** The ends of a Chebyshev axis are both points, so it is the gaps that multiply. */
  refined(factor: number): Grid {
    return new Grid(factor * this.size[0], factor * (this.size[1] - 1) + 1, this.length);
  }

  /** Carries samples to another grid, by padding or truncating their series. */
  transferTo(other: Grid): Operator {
    return this.keep(
      resamplePlan({ from: this.size, to: other.size, basis: ['fourier', 'chebyshev'] }),
    );
  }

  sample(profile: (x: number, z: number) => number): Float64Array {
    const [nx, nz] = this.size;
    return Float64Array.from({ length: nx * nz }, (_, i) =>
      profile(this.x[Math.floor(i / nz)], this.z[i % nz]),
    );
  }

  integral(samples: Float64Array): number {
    const [nx, nz] = this.size;
    const weights = quadratureWeights(nz);
    return (samples.reduce((sum, value, i) => sum + weights[i % nz] * value, 0) * this.length) / nx;
  }

  dispose(): void {
    for (const each of this.plans) each.dispose();
  }

  private keep(runnable: Runnable): Operator {
    this.plans.push(runnable);
    return (field) => runnable.run(field);
  }
}
