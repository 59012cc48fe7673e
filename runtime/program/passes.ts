/**
 * Mixed-radix passes. The first spreads the line into groups in scratch, each a vector of
 * independent sub-transforms. The middle ones work in place, depth first, so that a sub-transform
 * is finished while it is in cache. The last undoes the digit reversal as it writes.
 */
import { prebuiltRadices } from '../recipe/radices.ts';
import { productOf } from '../spec/spec.ts';
import { plus } from './amount.ts';
import type { Amount, Pointer } from './amount.ts';
import type { Line } from './line.ts';
import { directTable, twiddleTable } from './roots.ts';
import type { Twiddles } from './roots.ts';

export interface Direction {
  readonly isInverse: boolean;
  readonly scale: number;
  /** With one lane along the line, the passes work here and take no scratch. See `LineJob`. */
  readonly spare?: Pointer;
}

/** Iterations in one kernel call. */
const piece = 512;
/** Sub-transforms that together fit in this much are taken in one call. */
const cacheBytes = 32 * 1024;
/** Past this much scratch, the last pass goes by tiles of butterflies. */
const tiledBytes = 2 ** 20 + 2 ** 16;
/** A tile's runs in the output and in scratch. Few long streams from scratch prefetch best. */
const tile = { output: 8, scratch: 64 };

/** Lengths and strides here count numbers in memory, whatever the lanes hold. */
export class Passes {
  readonly line: Line;
  readonly radices: readonly number[];
  readonly direction: Direction;
  readonly block: number;
  readonly groups: number;
  /** The size of the sub-transform in each lane. */
  readonly rows: number;
  readonly groupStride: number;

  /** Lines stored end to end, whose groups lie end to end in scratch. */
  readonly lines: number;

  constructor(line: Line, radices: readonly number[], direction: Direction, lines: number = 1) {
    this.lines = lines;
    this.line = line;
    this.radices = radices;
    this.direction = direction;
    this.block = 2 * line.program.lanes;
    this.groups = Math.ceil(radices[0] / line.lanes);
    this.rows = productOf(radices.slice(1));
    const length = Math.ceil(this.rows / line.lanes) * line.lanes * this.block;
    // Groups are written side by side, so keep them out of the same cache sets.
    const bytes = line.program.numberBytes;
    const isCrowded = (length * bytes) % 2048 === 0 && this.groups > 2 && !direction.spare;
    this.groupStride = length + (isCrowded ? 192 / bytes : 0);
  }

  get scratchLength(): number {
    return this.lines * this.groups * this.groupStride;
  }

  /** The first pass, from the line to scratch, or with `merge` its inverse. */
  outerPass(
    family: 'spread' | 'spreadLines' | 'merge' | 'mergeLines',
    data: Pointer,
    scratch: Pointer,
  ): void {
    const { line, block, groupStride } = this;
    const { lanes, program } = line;
    const [radix] = this.radices;
    const period = this.period(radix * this.rows);
    const count = Math.ceil(this.rows / lanes);
    const { scale } = this.direction;
    const twiddles = twiddleTable(program, { radix, count, lanes, period, scale });
    program.inPieces(count, piece, (first, length) => {
      const outside = data.withWidth(1).at(first, block);
      const inside = scratch.at(first, lanes * block);
      const args = {
        source: family.startsWith('merge') ? inside : outside,
        destination: family.startsWith('merge') ? outside : inside,
        twiddles: twiddles.at(first, 2 * lanes * (radix - 1)),
        count: length,
        ...this.legs(radix, 2 * line.width * this.rows),
        groupStride,
        scale,
      };
      const batch = { lines: this.lines, lineStride: 2 * radix * this.rows };
      line.call(family, family.endsWith('Lines') ? { ...args, ...batch } : args, radix);
    });
  }

  /** Visits the passes from the second to the one before the last, on the way down and back up. */
  descend(
    scratch: Pointer,
    visit: { down?: 'pass'; leaves?(data: Pointer, count: number): void; up?: 'passBack' },
  ): void {
    const { program } = this.line;
    const walk = (level: number, data: Pointer, parts: number, partStride: number): void => {
      const length = productOf(this.radices.slice(level)) * this.block;
      const radix = this.radices[level];
      const isLeaf = level === this.radices.length - 1;
      if (isLeaf && !visit.leaves) return;
      const eachPart = (write: (part: Pointer) => void): void =>
        program.repeat(parts, (index) => write(data.at(index, partStride)));
      const isContiguous = parts === 1 || partStride === length;
      const isLarge = parts > 1 && parts * length * program.numberBytes > cacheBytes;
      if (isLarge || (isLeaf && !isContiguous))
        return eachPart((part) => walk(level, part, 1, length));
      if (isLeaf) return visit.leaves?.(data, parts);
      if (visit.down) this.innerPass(visit.down, level, data, parts, partStride);
      if (isContiguous) walk(level + 1, data, parts * radix, length / radix);
      else eachPart((part) => walk(level + 1, part, radix, length / radix));
      if (visit.up) this.innerPass(visit.up, level, data, parts, partStride);
    };
    walk(1, scratch, this.lines * this.groups, this.groupStride);
  }

  innerPass(family: string, level: number, data: Pointer, parts: number, partStride: number): void {
    const { program } = this.line;
    const radix = this.radices[level];
    const count = productOf(this.radices.slice(level + 1));
    const period = this.period(radix * count);
    const isMirrored = this.direction.isInverse;
    const twiddles = this.innerTwiddles({ radix, count, lanes: 1, period, isMirrored });
    program.inPieces(count, piece, (first, length) => {
      const args = {
        data: data.at(first, this.block),
        twiddles: twiddles.at(first, 2 * (radix - 1)),
        parts,
        partStride,
        count: length,
        stride: count * this.block,
      };
      // Both lane layouts look alike in scratch, so they share these kernels.
      program.call(family, args, radix);
    });
  }

  collect(scratch: Pointer, destination: Pointer): void {
    const { line } = this;
    const radix = this.radices[this.radices.length - 1];
    const count = (this.lines * this.groups * this.rows) / radix;
    const routes = this.routes(count);
    const last = this.lastCall(radix);
    const legs = this.legs(radix, (2 * this.line.width * productOf(this.radices)) / radix);
    line.program.inPieces(count, piece, (first, length) => {
      const args = { source: scratch, destination, routes: routes.at(first, 2), count: length };
      line.call(last.family, { ...args, ...legs, ...last.args }, last.size);
    });
  }

  protected innerTwiddles(twiddles: Twiddles): Pointer {
    return twiddleTable(this.line.program, twiddles);
  }

  /** The kernel of the last pass, and the arguments that only it takes. */
  protected lastCall(radix: number): {
    family: string;
    size: number;
    args?: Record<string, Amount>;
  } {
    if (prebuiltRadices.collect.includes(radix)) return { family: 'collect', size: radix };
    return { family: 'collectDirect', size: 0, args: directTable(this.line.program, radix) };
  }

  /** Where each last butterfly reads and writes. */
  private routes(total: number): Pointer {
    const { program, lanes, width } = this.line;
    const { radices, groups, groupStride } = this;
    const { isInverse } = this.direction;
    const fill = (table: Pointer): void => {
      let count = 1;
      const extend = (digit: Amount, first: Amount, second: Amount): void => {
        const destination = table.at(digit, 2 * count);
        program.call('extendRoutes', { source: table, destination, count, first, second });
      };
      const eachDigit = (last: number, write: (digit: Amount) => void): void =>
        program.repeat(last, (index) => write(plus(1, index)));
      const whole = Math.floor(radices[0] / lanes);
      eachDigit(whole - 1, (group) =>
        extend(group, plus(0, group, groupStride), plus(0, group, this.block)),
      );
      if (whole < groups) extend(whole, whole * groupStride, 2 * (radices[0] - lanes));
      count = groups;
      for (const level of this.digitOrder()) {
        const inside = productOf(radices.slice(level + 1)) * this.block;
        const outside = 2 * width * productOf(radices.slice(0, level));
        eachDigit(radices[level] - 1, (digit) => {
          const position = isInverse ? plus(radices[level], digit, -1) : digit;
          extend(digit, plus(0, position, inside), plus(0, digit, outside));
        });
        count *= radices[level];
      }
      eachDigit(this.lines - 1, (line) =>
        extend(line, plus(0, line, groups * groupStride), plus(0, line, 2 * productOf(radices))),
      );
    };
    return program.table(
      `routes ${radices} ${width} ${groupStride} ${total} ${isInverse}`,
      2 * total,
      fill,
      'integers',
    );
  }

  /**
   * The middle digits, fastest first. In cache that is the order of the output. Beyond it, the low
   * digits of the output and then those of the scratch make tiles that use whole pages on both sides.
   */
  private digitOrder(): number[] {
    const { radices } = this;
    const levels = radices.slice(1, -1).map((_, i) => i + 1);
    if (this.scratchLength * this.line.program.numberBytes <= tiledBytes) return levels;
    const take = (from: number[], span: number): number[] => {
      const taken: number[] = [];
      while (from.length > 0 && productOf(taken.map((level) => radices[level])) < span)
        taken.push(...from.splice(0, 1));
      return taken;
    };
    const outputLow = take(levels, tile.output / this.groups);
    const scratchLow = take(levels.reverse(), tile.scratch);
    return [...outputLow, ...scratchLow, ...levels.reverse()];
  }

  private period(size: number): number {
    return this.direction.isInverse ? size : -size;
  }

  private legs(radix: number, stride: number): { stride: number; turn: number } {
    return legOrder(radix, stride, this.direction.isInverse);
  }
}

/** The inverse DFT is the forward one with legs 1 to r − 1 taken from the far end. */
export function legOrder(
  radix: number,
  stride: number,
  isInverse: boolean,
): { stride: number; turn: number } {
  return isInverse ? { stride: -stride, turn: radix * stride } : { stride, turn: 0 };
}

export function lowerPasses(
  line: Line,
  radices: readonly number[],
  source: Pointer,
  destination: Pointer,
  direction: Direction,
): void {
  const passes = new Passes(line, radices, direction);
  const through = (scratch: Pointer): void => {
    passes.outerPass('spread', source, scratch);
    passes.descend(scratch, { down: 'pass' });
    passes.collect(scratch, destination);
  };
  if (direction.spare && line.lanes === 1) through(direction.spare.withWidth(1));
  else line.program.scratch(passes.scratchLength, through);
}
