/** The nonlinear term u × ω by the 3/2 rule, with one batch of transforms out and one back. */
import { paddedPlan } from 'fftsmith/spectral';

export interface Shape {
  readonly radii: number;
  /** Along θ and z, negative ones included. Both are even, and their Nyquist modes stay zero. */
  readonly modes: readonly [theta: number, z: number];
}

/** Spectra are complex, as [component][radius][m][k ≥ 0], with the components r, θ and z. */
export interface CrossProduct {
  /** The spectra of u and then of ω. */
  readonly input: Float64Array;
  /** Gives the spectra of u × ω, which last until the next run. */
  run(): Promise<Float64Array>;
  dispose(): void;
}

export const paddedSize = ({ modes }: Shape): number[] => modes.map((count) => (3 * count) / 2);

/** The numbers in the spectrum of one component at one radius. */
export const planeLength = ({ modes }: Shape): number => 2 * modes[0] * (modes[1] / 2 + 1);

export function cpuCrossProduct(shape: Shape): CrossProduct {
  const plane = { size: paddedSize(shape), modes: shape.modes };
  const toGrid = paddedPlan({ kind: 'irfft', ...plane, batch: 6 * shape.radii });
  const toModes = paddedPlan({ kind: 'rfft', ...plane, batch: 3 * shape.radii });
  return {
    input: toGrid.input,
    async run() {
      const [fields, product] = [toGrid.run(), toModes.input];
      const points = product.length / 3;
      for (let component = 0; component < 3; component++) {
        const [a, b] = [((component + 1) % 3) * points, ((component + 2) % 3) * points];
        const omega = 3 * points;
        for (let i = 0; i < points; i++) {
          product[component * points + i] =
            fields[a + i] * fields[omega + b + i] - fields[b + i] * fields[omega + a + i];
        }
      }
      return toModes.run();
    },
    dispose() {
      toGrid.dispose();
      toModes.dispose();
    },
  };
}
