/**
 * Real convolution at half the cost of a complex one, with no reordering. Two halves of 2n samples
 * ride as n complex points, weighted so that their cyclic convolution is the samples' skew-cyclic
 * one. Overlap-save discards what wraps round, so its sign does not matter.
 */
import type { Pointer } from '../program/amount.ts';
import type { ProgramBuilder } from '../program/builder.ts';
import { twiddleTable } from '../program/roots.ts';

const piece = 2048;

export function twist(
  program: ProgramBuilder,
  family: 'twistHalves' | 'untwistHalves' | 'addHighHalf',
  half: number,
  { low, high, points }: Record<'low' | 'high' | 'points', Pointer>,
): void {
  const { lanes } = program;
  const vectors = half / lanes;
  const weights = twiddleTable(program, { radix: 2, count: vectors, lanes, period: 4 * half });
  program.inPieces(vectors, piece, (first, count) =>
    program.call(family, {
      low: low.at(first, lanes),
      high: high.at(first, lanes),
      points: points.at(first, 2 * lanes),
      weights: weights.at(first, 2 * lanes),
      count,
    }),
  );
}
