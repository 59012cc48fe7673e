/** Carrying boxes of points between the caller's arrays and a program's buffers. */
import type { FloatArray } from '../machine/machine.ts';

/** Row-major. Both sides of a copy have the same numbers in a point. */
export interface Grid {
  readonly data: FloatArray;
  readonly shape: readonly number[];
}

/** Under this many numbers, a loop beats making a subarray. */
const shortRun = 32;

export function copyRun(
  from: FloatArray,
  start: number,
  to: FloatArray,
  at: number,
  count: number,
): void {
  if (count >= shortRun) to.set(from.subarray(start, start + count), at);
  else for (let i = 0; i < count; i++) to[at + i] = from[start + i];
}

/** The axis whose slabs are copied as one run: every later axis, such as a colour, is taken whole. */
function runAxis(from: Grid, to: Grid, isWhole: (axis: number) => boolean): number {
  let axis = to.shape.length - 1;
  while (axis > 0 && from.shape[axis] === to.shape[axis] && isWhole(axis)) axis--;
  return axis;
}

/**
 * Fills `to` with the window of `from` that starts at `origin`. Outside its shape, `from` is zero,
 * and with `periods` it repeats.
 */
export function copyWindow(
  from: Grid,
  origin: readonly number[],
  to: Grid,
  periods?: readonly number[],
): void {
  const last = runAxis(from, to, (axis) => origin[axis] === 0);
  /** `slab` is the numbers that one index of this axis spans in `to`. */
  const visit = (
    axis: number,
    source: number,
    fromSlab: number,
    at: number,
    slab: number,
  ): void => {
    const [length, size] = [from.shape[axis], to.shape[axis]];
    const period = periods?.[axis] ?? Infinity;
    for (let done = 0, count; done < size; done += count) {
      let index = origin[axis] + done;
      if (periods) index = ((index % period) + period) % period;
      const isInside = index >= 0 && index < length;
      count = Math.min(size - done, (index < 0 ? 0 : isInside ? length : period) - index);
      const [start, target] = [source + index * fromSlab, at + done * slab];
      if (!isInside) to.data.fill(0, target, target + count * slab);
      else if (axis === last) copyRun(from.data, start, to.data, target, count * slab);
      else {
        const [fromNext, next] = [fromSlab / from.shape[axis + 1], slab / to.shape[axis + 1]];
        for (let i = 0; i < count; i++)
          visit(axis + 1, start + i * fromSlab, fromNext, target + i * slab, next);
      }
    }
  };
  visit(0, 0, from.data.length / from.shape[0], 0, to.data.length / to.shape[0]);
}

/** Copies a box of `counts` points from `origin` in one grid to `corner` in another. */
export function copyBox(
  from: Grid,
  origin: readonly number[],
  to: Grid,
  corner: readonly number[],
  counts: readonly number[],
): void {
  const last = runAxis(from, to, (axis) => counts[axis] === to.shape[axis]);
  const visit = (
    axis: number,
    source: number,
    fromSpan: number,
    at: number,
    span: number,
  ): void => {
    const [fromSlab, slab] = [fromSpan / from.shape[axis], span / to.shape[axis]];
    const [start, target] = [source + origin[axis] * fromSlab, at + corner[axis] * slab];
    if (axis === last)
      return copyRun(from.data, start, to.data, target, counts[axis] * slab);
    for (let i = 0; i < counts[axis]; i++)
      visit(axis + 1, start + i * fromSlab, fromSlab, target + i * slab, slab);
  };
  visit(0, 0, from.data.length, 0, to.data.length);
}
