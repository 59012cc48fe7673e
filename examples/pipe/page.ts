/** Runs in the browser: the same solver, with its nonlinear term on WebGPU. */
import { addScaled, type Complex } from '../shared/complex.ts';
import { relativeDifference } from '../shared/measure.ts';
import { addRolls, addSwirl, follow } from './experiments.ts';
import { gpuCrossProduct } from './nonlinear-gpu.ts';
import { Pipe, type PipeSpec } from './solver.ts';

export interface GpuTrial {
  readonly spec: PipeSpec;
  readonly eigenfunction: readonly number[];
  readonly steps: number;
}

export interface GpuResult {
  /** Against the CPU's term, for a strong flow with every mode in it. */
  readonly difference: number;
  readonly eigenvalue: Complex;
}

async function strongTerm(pipe: Pipe): Promise<Float64Array> {
  addSwirl(pipe);
  for (const { mode } of pipe.states) addRolls(pipe, mode.m, mode.k, 0.1);
  await pipe.evaluateNonlinear();
  pipe.dispose();
  return Float64Array.from(pipe.states.flatMap(({ nonlinear }) => [...nonlinear.all]));
}

export async function runTrial({ spec, eigenfunction, steps }: GpuTrial): Promise<GpuResult> {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error('This browser has no WebGPU adapter.');
  const device = await adapter.requestDevice();
  const gpuPipe = async (): Promise<Pipe> => new Pipe(spec, await gpuCrossProduct(device, spec));
  const expected = await strongTerm(new Pipe(spec));
  const difference = relativeDifference(await strongTerm(await gpuPipe()), expected);

  const pipe = await gpuPipe();
  // Small enough to be linear, and large enough to stand clear of the rounding of f32.
  const wave = addScaled(pipe.state(1, 1).u.all, Float64Array.from(eigenfunction), 1e-2);
  const { rate } = await follow(pipe, steps, () => wave);
  pipe.dispose();
  device.destroy();
  return { difference, eigenvalue: rate };
}
