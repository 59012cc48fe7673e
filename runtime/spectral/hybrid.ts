/**
 * Hybrid dealiasing (Murasko, 2023). The padded spectrum of the outer axis is made one residue class
 * at a time. Each of its slices is convolved in the same way, in scratch that all the slices share.
 */
import type { Pointer } from '../program/amount.ts';
import { Convolution } from '../program/convolution.ts';
import { Line } from '../program/line.ts';
import { planConvolution } from '../recipe/complex.ts';
import { kinds } from '../spec/kinds.ts';
import { productOf } from '../spec/spec.ts';
import type { HybridAxis } from './hybrid-axis.ts';
import { clearNumbers, transformLine } from './program.ts';
import type { SpectralProgram } from './program.ts';
import { isIdentity, lowerFold, lowerUnfold, residueGroups } from './residues.ts';
import type { Fold } from './residues.ts';
import type { Schedule } from './schedule.ts';
import { lowerStage } from './stages.ts';

export interface Hybrid {
  readonly program: SpectralProgram;
  readonly schedule: Schedule;
  /** Works in place on `length` numbers of each array. By default, the first two are multiplied. */
  operator?(arrays: readonly Pointer[], length: number): void;
}

/** The outputs either are the first inputs, or share no memory with any. */
export interface Operands {
  readonly inputs: readonly Pointer[];
  readonly outputs: readonly Pointer[];
  readonly scale: number;
}

/** One residue class adds its share to the addends, if there are any, and writes the outputs. */
interface Share extends Operands {
  readonly addends?: readonly Pointer[];
}

const transforms = {
  complex: ['fft', 'ifft'],
  real: ['rfft', 'irfft'],
  hermitian: ['irfft', 'rfft'],
} as const;

export const storedLength = ({ skipped, length }: HybridAxis): number => skipped + length;

function transformSlices(
  program: SpectralProgram,
  { inner, residue: { symmetry, size } }: Fold,
  direction: 0 | 1,
  [from, to]: readonly [Pointer, Pointer],
  scale: number = 1,
): void {
  const kind = transforms[symmetry][direction];
  const { input, output } = kinds[kind];
  const write = (line: Line, source: Pointer, destination: Pointer): void =>
    transformLine(line, kind, size, source, destination, scale);
  const shape = { lengths: [input.length(size), inner], numbers: input.numbers };
  const stage = { axis: 0, length: output.length(size), numbers: output.numbers, write };
  lowerStage(program, shape, stage, from, to);
}

/** Two complex lines, multiplied between the last forward butterflies and the first inverse ones. */
function lowerFusedShare(
  program: SpectralProgram,
  fold: Fold,
  convolution: Convolution,
  { inputs: [left, right], outputs: [line], addends, scale }: Share,
): void {
  const isFolded = !isIdentity(fold.axis, fold.residue);
  program.scratches([2 * fold.residue.size, convolution.spectrumLength], ([work, spectrum]) => {
    const folded = (input: Pointer): Pointer => {
      if (isFolded) lowerFold(program, fold, input, work);
      return isFolded ? work : input;
    };
    convolution.forward(folded(right), spectrum);
    if (!isFolded && scale === 1) return convolution.run(left, spectrum, line);
    convolution.run(folded(left), spectrum, work);
    lowerUnfold(program, fold, work, { line, addend: addends?.[0], scale });
  });
}

function lowerShare(
  hybrid: Hybrid,
  fold: Fold,
  innerAxes: readonly HybridAxis[],
  share: Share,
): void {
  const { program, schedule, operator } = hybrid;
  const { axis, inner, residue } = fold;
  const { inputs, outputs, addends, scale } = share;
  const { size, symmetry } = residue;
  const isFusible = innerAxes.length === 0 && !operator && symmetry === 'complex';
  const radices = isFusible ? planConvolution(size, program)?.radices : undefined;
  if (radices)
    return lowerFusedShare(program, fold, new Convolution(new Line(program), radices), share);

  const bins = kinds[transforms[symmetry][0]].output;
  const slices = bins.length(size);
  const length = (symmetry === 'complex' ? 2 * size : size + 2) * inner;
  /** Real columns cannot turn complex in place. */
  const besides = (work: Pointer, use: (folded: Pointer) => void): void =>
    symmetry === 'real' && inner > 1 ? program.scratch(size * inner, use) : use(work);
  const forward = (input: Pointer, work: Pointer): void => {
    if (isIdentity(axis, residue)) return transformSlices(program, fold, 0, [input, work]);
    besides(work, (folded) => {
      lowerFold(program, fold, input, folded);
      transformSlices(program, fold, 0, [folded, work]);
    });
  };
  const backward = (work: Pointer, line: Pointer, addend?: Pointer): void => {
    if (isIdentity(axis, residue)) return transformSlices(program, fold, 1, [work, line], scale);
    besides(work, (folded) => {
      transformSlices(program, fold, 1, [work, folded]);
      lowerUnfold(program, fold, folded, { line, addend, scale });
    });
  };

  program.scratches(Array(Math.max(inputs.length, outputs.length)).fill(length), (work) => {
    schedule.steps(() => inputs.forEach((input, i) => forward(input, work[i])));
    if (innerAxes.length > 0) {
      schedule.repeat(slices, (slice) => {
        const arrays = work.map((array) => array.at(slice, 2 * inner));
        const [from, to] = [inputs, outputs].map((side) => arrays.slice(0, side.length));
        lowerHybrid(hybrid, innerAxes, { inputs: from, outputs: to, scale: 1 });
      });
    } else if (operator) operator(work, slices * bins.numbers);
    else {
      const [left, right] = work;
      program.call('fieldProduct', { left, right, destination: left, count: slices }, bins.numbers);
    }
    schedule.steps(() => outputs.forEach((line, i) => backward(work[i], line, addends?.[i])));
  });
}

/** The result is too large by the product of the padded lengths, unless `scale` undoes that. */
export function lowerHybrid(
  hybrid: Hybrid,
  [axis, ...innerAxes]: readonly HybridAxis[],
  operands: Operands,
): void {
  const { program, schedule } = hybrid;
  const inner = productOf(innerAxes.map(storedLength));
  const stride = inner * (axis.symmetry === 'real' ? 1 : 2);
  const [inputs, outputs] = [operands.inputs, operands.outputs].map((side) =>
    side.map((array) => array.at(axis.skipped, stride)),
  );
  const groups = residueGroups(program, axis);
  const addUp = (sums: readonly Pointer[]): void =>
    groups.forEach((group, turn) =>
      schedule.repeat(group.count, (index) => {
        const residue = group.at(index);
        lowerShare(hybrid, { axis, inner, residue }, innerAxes, {
          inputs,
          outputs: turn === groups.length - 1 ? outputs : sums,
          addends: turn === 0 ? undefined : sums,
          scale: operands.scale * residue.weight,
        });
      }),
    );
  // In place, the inputs must last until the final class has read them.
  if (operands.inputs[0] !== operands.outputs[0] || groups.length === 1) addUp(outputs);
  else program.scratches(Array(outputs.length).fill(axis.length * stride), addUp);
  if (axis.skipped > 0)
    schedule.steps(() => operands.outputs.forEach((array) => clearNumbers(program, array, stride)));
}
