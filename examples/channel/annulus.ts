/**
 * The paper's own idea for an annulus: the number of azimuthal modes grows in step with the radius,
 * so that the arc between points is the same on every cylinder. A high mode exists only outside its
 * cutoff radius, and is simply zero within.
 */
import { raggedPlan, type RaggedPlan } from 'fftsmith/spectral';

/** One mode exp(ihx + ilθ), with h ≥ 0, from its first radius out to the wall. */
export interface Column {
  readonly h: number;
  readonly l: number;
  readonly first: number;
  readonly values: Float64Array;
}

export type Field = readonly Column[];

export class Annulus {
  readonly radii: readonly number[];
  /** The highest azimuthal mode at each radius. */
  readonly tops: readonly number[];
  readonly axialTop: number;
  private readonly toGrid: RaggedPlan<Float64Array>;
  private readonly toModes: RaggedPlan<Float64Array>;

  /** The radii ascend. */
  constructor(radii: readonly number[], axialTop: number, outerTop: number) {
    this.radii = radii;
    this.axialTop = axialTop;
    this.tops = radii.map((r) => Math.round((outerTop * r) / radii[radii.length - 1]));
    const planes = this.tops.map((top) => ({
      modes: [2 * top + 1, 2 * axialTop + 1],
      size: [3 * top + 1, 3 * axialTop + 1],
    }));
    this.toGrid = raggedPlan({ kind: 'irfft', planes });
    this.toModes = raggedPlan({ kind: 'rfft', planes });
  }

  /** A field of zeros. Radial solves want each mode in one piece, so that is how it is stored. */
  field(): Field {
    const outerTop = Math.max(...this.tops);
    const columns: Column[] = [];
    for (let l = -outerTop; l <= outerTop; l++) {
      const first = this.tops.findIndex((top) => top >= Math.abs(l));
      for (let h = 0; h <= this.axialTop; h++) {
        columns.push({ h, l, first, values: new Float64Array(2 * (this.tops.length - first)) });
      }
    }
    return columns;
  }

  /** The modes of f g that each radius keeps, free of aliases. */
  multiply(f: Field, g: Field): Field {
    const points = this.toModes.input;
    points.set(this.evaluate(f));
    this.evaluate(g).forEach((value, i) => (points[i] *= value));
    const planes = this.toModes.run();
    const product = this.field();
    this.eachNumber(product, (values, i, at) => (values[i] = planes[at]));
    return product;
  }

  dispose(): void {
    this.toGrid.dispose();
    this.toModes.dispose();
  }

  private evaluate(field: Field): Float64Array {
    const planes = this.toGrid.input;
    this.eachNumber(field, (values, i, at) => (planes[at] = values[i]));
    return this.toGrid.run();
  }

  /** Pairs each number of a field with its place in the ragged stack of planes. */
  private eachNumber(
    field: Field,
    visit: (values: Float64Array, i: number, at: number) => void,
  ): void {
    for (const { h, l, first, values } of field) {
      for (let i = 0; i < values.length; i++) {
        const plane = first + (i >> 1);
        const row = l < 0 ? l + 2 * this.tops[plane] + 1 : l;
        const inPlane = 2 * (row * (this.axialTop + 1) + h) + (i % 2);
        visit(values, i, this.toGrid.inputOffsets[plane] + inPlane);
      }
    }
  }
}
