/**
 * Flow between walls at y = ±1, periodic in x and z, after Quadrio and Luchini. Each Fourier mode
 * exp(iαx + iβz) has two unknowns and no pressure: the velocity v and the vorticity η normal to the
 * walls. With k² = α² + β², L = D² − k² and H = −∇·(uu),
 *
 *   ∂η/∂t  = Lη/Re  + iβ Hu − iα Hw                    η = 0 at the walls
 *   ∂Lv/∂t = L²v/Re − k² Hv − D(iα Hu + iβ Hw)         v = Dv = 0 at the walls
 *   u = (iα Dv − iβ η)/k²,  w = (iβ Dv + iα η)/k²
 *
 * The mean flow obeys ∂(U + iW)/∂t = D²(U + iW)/Re − D(uv + i vw) + 2/Re, which has the form of the
 * equation for η, and takes its place when k = 0.
 *
 * Left out of the paper: its cluster of slabs, and the dynamics of the annulus, whose equations it
 * leaves to another report. annulus.ts has the annulus's modes and products.
 */
import { paddedPlan, type SpectralPlan } from 'fftsmith/spectral';
import { Band } from '../shared/band.ts';
import { addScaled, readColumn, sample, writeColumn } from '../shared/complex.ts';
import { CompactGrid } from './compact.ts';
import { Equation, stages } from './equation.ts';

export interface ChannelSpec {
  readonly reynolds: number;
  readonly dt: number;
  readonly intervals: number;
  /** The least α and β. */
  readonly wavenumbers: readonly [x: number, z: number];
  /** The modes run from −top to top. */
  readonly top: readonly [x: number, z: number];
}

export interface Mode {
  readonly alpha: number;
  readonly beta: number;
  readonly k2: number;
  /** Where it lies in a plane of the spectrum. */
  readonly offset: number;
  readonly v: Equation;
  readonly eta: Equation;
}

export class Channel {
  readonly spec: ChannelSpec;
  readonly grid: CompactGrid;
  /** Those with α ≥ 0, since the flow is real. The first is the mean. */
  readonly modes: Mode[] = [];
  private readonly toGrid: SpectralPlan<Float64Array>;
  private readonly toModes: SpectralPlan<Float64Array>;
  private readonly planeLength: number;
  private readonly drive: Float64Array;
  private readonly columns: Float64Array[];

  /** Starts as the laminar flow U = 1 − y². */
  constructor(spec: ChannelSpec) {
    const { reynolds, intervals, wavenumbers, top, dt } = (this.spec = spec);
    const { y, d0, d2, d4, clamped, pinned } = (this.grid = new CompactGrid(intervals));
    const [topX, topZ] = top;
    // Products of the modes −K to K are exact on 3K + 1 points. Only whole planes are transformed.
    const plane = { modes: [2 * topZ + 1, 2 * topX + 1], size: [3 * topZ + 1, 3 * topX + 1] };
    this.toGrid = paddedPlan({ kind: 'irfft', ...plane, batch: 3 * y.length });
    this.toModes = paddedPlan({ kind: 'rfft', ...plane, batch: 6 * y.length });
    this.planeLength = 2 * plane.modes[0] * (topX + 1);

    const nu = 1 / reynolds;
    for (let row = 0; row <= 2 * topZ; row++) {
      for (let column = 0; column <= topX; column++) {
        const alpha = wavenumbers[0] * column;
        const beta = wavenumbers[1] * (row <= topZ ? row : row - plane.modes[0]);
        const k2 = alpha ** 2 + beta ** 2;
        const laplacian = Band.sum([1, d2], [-k2, d0]);
        const biharmonic = Band.sum([1, d4], [-2 * k2, d2], [k2 ** 2, d0]);
        const v = new Equation(laplacian, Band.sum([nu, biharmonic]), clamped, dt);
        const eta = new Equation(d0, Band.sum([nu, laplacian]), pinned, dt);
        this.modes.push({ alpha, beta, k2, offset: 2 * this.modes.length, v, eta });
      }
    }
    const zeros = (): Float64Array => new Float64Array(2 * y.length);
    this.columns = Array.from({ length: 7 }, zeros);
    this.drive = d0.addProduct(
      zeros(),
      sample(y, () => 2 * nu),
    );
    this.modes[0].eta.value.set(sample(y, (at) => 1 - at ** 2));
  }

  /** The mode with these multiples of the least wavenumbers. */
  mode(x: number, z: number): Mode {
    const [topX, topZ] = this.spec.top;
    return this.modes[(z < 0 ? z + 2 * topZ + 1 : z) * (topX + 1) + x];
  }

  /** A mode's u, v and w, in arrays that the next call reuses. */
  velocity({ alpha, beta, k2, v, eta }: Mode): Float64Array[] {
    const [u, w, slope] = this.columns;
    if (k2 === 0) {
      for (let i = 0; i < u.length; i += 2) {
        [u[i], w[i]] = [eta.value[i], eta.value[i + 1]];
        u[i + 1] = w[i + 1] = 0;
      }
    } else {
      this.grid.differentiate(v.value, slope);
      addScaled(addScaled(u.fill(0), slope, 0, alpha / k2), eta.value, 0, -beta / k2);
      addScaled(addScaled(w.fill(0), slope, 0, beta / k2), eta.value, 0, alpha / k2);
    }
    return [u, v.value, w];
  }

  step(): void {
    for (let stage = 0; stage < stages.length; stage++) {
      this.multiply();
      for (const mode of this.modes) {
        this.force(mode);
        mode.v.advance(stage);
        mode.eta.advance(stage);
      }
    }
  }

  dispose(): void {
    this.toGrid.dispose();
    this.toModes.dispose();
  }

  /** Leaves the spectra of uu, vv, ww, uv, vw and uw in the output of toModes. */
  private multiply(): void {
    const { toGrid, toModes, planeLength } = this;
    const spectra = toGrid.input;
    for (const mode of this.modes) {
      this.velocity(mode).forEach((column, i) =>
        writeColumn(column, spectra, (i * spectra.length) / 3 + mode.offset, planeLength),
      );
    }
    const velocity = toGrid.run();
    const products = toModes.input;
    const points = velocity.length / 3;
    for (let i = 0; i < points; i++) {
      const u = velocity[i];
      const v = velocity[points + i];
      const w = velocity[2 * points + i];
      products[i] = u * u;
      products[points + i] = v * v;
      products[2 * points + i] = w * w;
      products[3 * points + i] = u * v;
      products[4 * points + i] = v * w;
      products[5 * points + i] = u * w;
    }
    toModes.run();
  }

  /** The nonlinear terms times d0, sorted by derivative so that each is one stencil. */
  private force({ alpha, beta, k2, offset, v, eta }: Mode): void {
    const { d0, d1, d2 } = this.grid;
    const spectra = this.toModes.output;
    const [sum, ...products] = this.columns;
    const [uu, vv, ww, uv, vw, uw] = products.map((column, i) =>
      readColumn(column, spectra, (i * spectra.length) / 6 + offset, this.planeLength),
    );
    if (k2 === 0) {
      eta.forcing.set(this.drive);
      d1.addProduct(eta.forcing, addScaled(uv, vw, 0, 1), -1);
      return;
    }
    const combine = (...terms: [number, Float64Array][]): Float64Array =>
      terms.reduce<Float64Array>((total, [factor, x]) => addScaled(total, x, factor), sum.fill(0));
    const [aa, ab, bb] = [alpha * alpha, alpha * beta, beta * beta];

    const shear = combine([alpha, uv], [beta, vw]);
    d2.addProduct(v.forcing.fill(0), shear, 0, 1);
    d0.addProduct(v.forcing, shear, 0, k2);
    d1.addProduct(v.forcing, combine([k2, vv], [-aa, uu], [-2 * ab, uw], [-bb, ww]));

    d0.addProduct(eta.forcing.fill(0), combine([ab, uu], [-ab, ww], [bb - aa, uw]));
    d1.addProduct(eta.forcing, combine([alpha, vw], [-beta, uv]), 0, 1);
  }
}
