/** Runs the passes of a route over block stores. */
import filesBank from '../../generated/banks/files.ts';
import { allBanks } from '../all-banks.ts';
import { withFusedKernels } from '../machine/fused.ts';
import { load } from '../machine/load.ts';
import { loadTeam } from '../parallel/team.ts';
import type { Team } from '../parallel/team.ts';
import { lanesOf } from '../program/program.ts';
import { kinds } from '../spec/kinds.ts';
import type { NumberType } from '../spec/npy.ts';
import { productOf, shapeOf } from '../spec/spec.ts';
import type { Problem } from '../spec/spec.ts';
import { boxOf } from '../split/split.ts';
import type { Route } from './budget.ts';
import type { RunOptions } from './options.ts';
import type { Pass } from './passes.ts';
import { asWholeSpectrum, moveBox, pointsIn, shifted, typeOf } from './points.ts';
import type { BlockStore, Points } from './points.ts';
import { lowerPasses, outputOffset } from './program.ts';
import type { LoweredPasses } from './program.ts';
import type { Method } from './schedule.ts';

export interface Stores {
  /** It is only read. */
  input: Pick<BlockStore, 'read'>;
  /** Passes also read it back. */
  output: BlockStore;
  /** Needed when a pass can work neither in place nor in the output. */
  scratch?: BlockStore;
}

export interface Report {
  readonly method: Method;
  /** How many times all the data was read and written. It is 1 for an array that fits in memory. */
  readonly passes: number;
  readonly bytesRead: number;
  readonly bytesWritten: number;
}

export const outputBytes = (problem: Problem): number =>
  productOf(shapeOf(problem, 'output')) *
  typeOf(problem.precision, kinds[problem.kind].output.numbers).bytes;

const heldType = ({ load }: Pass, side: 'input' | 'output'): NumberType =>
  typeOf(load.precision, kinds[load.kind][side].numbers);

/** Where each pass writes: the output if it can, or else an offset in the scratch store. */
export function placesOf(
  problem: Problem,
  { passes, problem: { kind } }: Route,
): { places: (number | 'output')[]; scratchBytes: number } {
  const sizes = passes.map((pass) => productOf(pass.output.shape) * heldType(pass, 'output').bytes);
  const slot = Math.max(0, ...sizes.slice(0, -1));
  const places: (number | 'output')[] = passes.map(() => 'output');
  let scratchBytes = 0;
  for (let i = passes.length - 2; i >= 0; i--) {
    const next = places[i + 1];
    const isConverted = kind !== problem.kind && i === passes.length - 2;
    if (passes[i + 1].isInPlace && !isConverted) places[i] = next;
    else if (next === 'output' || sizes[i] > outputBytes(problem)) {
      const offset = (places[i] = next === 0 ? slot : 0);
      scratchBytes = Math.max(scratchBytes, offset + sizes[i]);
    }
  }
  return { places, scratchBytes };
}

async function loadPasses(
  { passes, problem: { precision } }: Route,
  workers: number,
): Promise<Team & Pick<LoweredPasses, 'starts'>> {
  const banks = [...withFusedKernels(allBanks), filesBank];
  if (workers > 1) {
    const { builder, starts } = lowerPasses(passes, lanesOf(precision), workers);
    return { ...(await loadTeam(builder.layOutPhases(), banks, workers)), starts };
  }
  const { machine, starts } = load({ precision, banks }, (lanes) => {
    const { builder, starts } = lowerPasses(passes, lanes, 1);
    return { program: builder.finish(), starts };
  });
  return { machine, starts, run: async (routine) => machine.routine(routine)() };
}

/** Counts traffic. Now and then it lets the event loop turn, so that an abort can arrive. */
export class Watch {
  bytesRead = 0;
  bytesWritten = 0;
  private due = 0;
  private readonly signal?: AbortSignal;

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  async pause(isForced: boolean = false): Promise<void> {
    if (isForced || performance.now() > this.due) {
      await new Promise((resolve) => setTimeout(resolve));
      this.due = performance.now() + 50;
    }
    this.signal?.throwIfAborted();
  }

  over(store: BlockStore): BlockStore {
    return {
      read: async (position, bytes) => {
        await store.read(position, bytes);
        this.bytesRead += bytes.length;
        await this.pause();
      },
      write: async (position, bytes) => {
        await store.write(position, bytes);
        this.bytesWritten += bytes.length;
        await this.pause();
      },
    };
  }
}

export interface Job {
  readonly problem: Problem;
  readonly route: Route;
  readonly inputType: NumberType;
  readonly workers: number;
}

export async function runPasses(
  { problem, route, inputType, workers }: Job,
  stores: Stores,
  { signal, onProgress }: RunOptions,
): Promise<Report> {
  const { passes } = route;
  const { places } = placesOf(problem, route);
  const watch = new Watch(signal);
  const realAxis = problem.axes[problem.axes.length - 1];

  /** What pass `index` reads or writes. */
  function pointsOf(index: number, side: 'input' | 'output'): Points {
    const held = heldType(passes[index], side);
    const place = side === 'output' ? places[index] : (places[index - 1] ?? 'input');
    const store = watch.over(
      typeof place === 'number'
        ? shifted(stores.scratch as BlockStore, place)
        : (stores[place] as BlockStore),
    );
    if (index !== (side === 'input' ? 0 : passes.length - 1)) return pointsIn(store, held, held);
    const { numbers } = kinds[problem.kind][side];
    const stored = side === 'input' ? inputType : typeOf(problem.precision, numbers);
    const points = pointsIn(store, stored, held);
    if (route.problem.kind === problem.kind || numbers === 1) return points;
    const inner = productOf(problem.size.slice(realAxis + 1));
    return asWholeSpectrum(points, problem.size[realAxis], inner);
  }

  const { machine, run, starts } = await loadPasses(route, workers);
  try {
    const memory = machine.view('load');
    const transfer = new (problem.precision === 'f32' ? Float32Array : Float64Array)(
      2 * route.transfer,
    );
    const total = passes.reduce((sum, { input }) => sum + productOf(input.grid), 0);
    let done = 0;
    for (const [index, pass] of passes.entries()) {
      const [reading, writing] = (['input', 'output'] as const).map((side) => ({
        points: pointsOf(index, side),
        shape: pass[side].shape,
        within: shapeOf(pass.load, side),
        numbers: heldType(pass, side).numbers,
        memory: side === 'input' ? memory : memory.subarray(outputOffset(pass)),
        transfer,
      }));
      for (let part = 0; part < productOf(pass.input.grid); part++) {
        onProgress?.({ done: done++, total, pass: index + 1, passes: passes.length });
        const box = boxOf(pass.input, part);
        await moveBox('read', { ...reading, box });
        pass.twiddled.forEach((digit, i) => machine.set(starts[index][i], box.start[digit + 1]));
        await run(`pass ${index}`);
        await moveBox('write', { ...writing, box: boxOf(pass.output, part), order: pass.order });
      }
    }
    onProgress?.({ done, total, pass: passes.length, passes: passes.length });
  } finally {
    machine.dispose();
  }
  const { bytesRead, bytesWritten } = watch;
  return { method: route.method, passes: passes.length, bytesRead, bytesWritten };
}
