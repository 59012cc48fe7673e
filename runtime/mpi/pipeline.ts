/**
 * A distributed transform on one rank is a chain of stages over one program's memory. Some run
 * generated kernels; others hand that same memory to MPI.
 */
import { allBanks } from '../all-banks.ts';
import { load } from '../machine/load.ts';
import type { Backend, Bank, FloatArray, Machine } from '../machine/machine.ts';
import type { Pointer } from '../program/amount.ts';
import { ProgramBuilder } from '../program/builder.ts';
import type { Precision } from '../spec/spec.ts';
import type { AllToAll } from './group.ts';

/** What a plan shows of one stage. */
export type Step =
  | { readonly kind: string; readonly axis: number; readonly lines: number }
  | { readonly kind: 'exchange'; readonly ranks: number };

export interface Stage {
  /** The numbers that it leaves on this rank. */
  readonly length: number;
  /** Whether its source may be its destination. */
  readonly inPlace?: boolean;
  readonly step?: Step;
  /** Writes kernel calls. */
  lower?(program: ProgramBuilder, source: Pointer, destination: Pointer): void;
  /** Prepares work for the host, which runs after those calls. All ranks prepare together. */
  connect?(machine: Machine): AllToAll | undefined;
}

export interface PipelineOptions {
  readonly precision: Precision;
  readonly backend?: Backend;
  readonly banks?: readonly Bank[];
}

export interface Pipeline {
  readonly backend: Backend;
  readonly input: FloatArray;
  readonly output: FloatArray;
  run(): void;
  dispose(): void;
}

/** Leaves room for tables and scratch in the 4 GiB of a WebAssembly memory. */
const byteLimit = 3.75 * 2 ** 30;

export function checkFits(numbers: number, precision: Precision): void {
  const bytes = numbers * (precision === 'f32' ? 4 : 8);
  if (bytes <= byteLimit) return;
  throw new RangeError(
    `This plan needs ${(bytes / 2 ** 30).toFixed(2)} GiB on one rank, past the limit of 3.75 GiB. ` +
      'Use more ranks, or f32.',
  );
}

/** Where each stage writes. The input stays intact, and two work buffers take turns. */
function destinations(stages: readonly Stage[]): string[] {
  let moves = 0;
  const places = stages.map(({ inPlace }, i) => (inPlace && i > 0 ? moves : ++moves));
  return places.map((place) => (place === moves ? 'output' : `work${place % 2}`));
}

export function loadPipeline(
  inputLength: number,
  stages: readonly Stage[],
  { precision, backend, banks = allBanks }: PipelineOptions,
): Pipeline {
  const names = ['input', ...destinations(stages)];
  const lengths = [inputLength, ...stages.map(({ length }) => length)];
  const room = new Map<string, number>();
  names.forEach((name, i) => room.set(name, Math.max(room.get(name) ?? 0, lengths[i])));
  checkFits(
    [...room.values()].reduce((a, b) => a + b),
    precision,
  );
  const { machine } = load({ precision, backend, banks }, (lanes) => {
    const program = new ProgramBuilder({ precision, lanes });
    const buffers = Object.fromEntries(
      Array.from(room, ([name, length]) => [name, program.buffer(name, length)]),
    );
    stages.forEach(({ lower }, i) => {
      if (!lower) return;
      program.routine(`stage ${i}`, () => lower(program, buffers[names[i]], buffers[names[i + 1]]));
    });
    return { program: program.finish() };
  });
  const views = names.map((name, i) => machine.view(name).subarray(0, lengths[i]));
  const connections = stages.map(({ connect }) => connect?.(machine));
  const actions = stages.flatMap(({ lower }, i) => {
    const connection = connections[i];
    return [
      ...(lower ? [machine.routine(`stage ${i}`)] : []),
      ...(connection ? [() => connection.run(views[i], views[i + 1])] : []),
    ];
  });
  return {
    backend: machine.backend,
    input: views[0],
    output: views[stages.length],
    run: () => actions.forEach((action) => action()),
    dispose: () => [...connections, machine].forEach((part) => part?.dispose()),
  };
}
