/** Hands out the N³ arrays of a schedule, and counts them and their transforms. */
import { fieldPlan, type FieldPlan } from 'fftsmith/spectral';
import { Modes, sample, type Flow, type Solver } from './solver.ts';

export type Field = FieldPlan<Float64Array>;

export interface Schedule extends Solver {
  readonly box: Box;
}

export class Box {
  readonly modes: Modes;
  readonly fields: Field[] = [];
  transforms = 0;

  /** By the 2/3 rule, the modes past `highest` stay empty, and so no product aliases. */
  constructor(highest: number) {
    this.modes = new Modes(3 * highest + 1 + ((highest + 1) % 2), highest);
  }

  allocate(count: number): Field[] {
    const { size } = this.modes;
    const fields = Array.from({ length: count }, () => fieldPlan({ size: [size, size, size] }));
    this.fields.push(...fields);
    return fields;
  }

  /** Fills three fields with the spectra of a flow. */
  start(flow: Flow, velocity: readonly Field[]): void {
    const { size } = this.modes;
    const paddedRows = { start: [0, 0, 0], localShape: [size, size, size + 2] };
    velocity.forEach((field, axis) => {
      field.data.set(sample(flow, axis, size, paddedRows));
      field.toModes();
    });
  }

  toGrid(...fields: Field[]): void {
    for (const field of fields) field.toGrid();
    this.transforms += fields.length;
  }

  toModes(...fields: Field[]): void {
    for (const field of fields) field.toModes();
    this.transforms += fields.length;
  }

  dispose(): void {
    for (const field of this.fields) field.dispose();
  }
}
