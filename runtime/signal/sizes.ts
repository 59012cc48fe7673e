/** The transform sizes that convolutions pad to. */
import type { Target } from '../program/builder.ts';
import { planConvolution } from '../recipe/complex.ts';

/** The multiples of 16 among 8, 9, 10, 12 and 15 times a power of two, ascending. */
export function fastSizes(least: number, most: number): number[] {
  const sizes: number[] = [];
  for (let power = 2; 8 * power <= most; power *= 2) {
    if (15 * power < least) continue;
    for (const factor of [8, 9, 10, 12, 15]) {
      const size = factor * power;
      if (size % 16 === 0 && size >= least && size <= most) sizes.push(size);
    }
  }
  return sizes;
}

export const nextFastSize = (least: number): number => fastSizes(least, 2 * least + 16)[0];

export function convolutionRadices(size: number, target: Target): readonly number[] {
  const choice = planConvolution(size, target);
  if (!choice) throw new Error(`No prebuilt convolution has size ${size}.`);
  return choice.radices;
}
