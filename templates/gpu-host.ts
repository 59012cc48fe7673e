/** The host side of a GPU plan. Emitted modules and the prebuilt runtime both get this text. */

const types = `export interface GpuPlan {
  /** The numbers in the input and the output. Complex values are interleaved. */
  readonly inputLength: number;
  readonly outputLength: number;
  /** The dispatches that one \`encode\` records. */
  readonly dispatches: number;
  /** How the transform is broken up, for inspection. */
  readonly recipe: unknown;
  /**
   * Records the transform as one compute pass. Both buffers need the usage STORAGE. The input is
   * left intact, except by a plan that is \`inPlace\`, which takes one buffer.
   */
  encode(encoder: GPUCommandEncoder, input: GPUBuffer, output?: GPUBuffer): void;
  /** Uploads \`x\`, transforms it, and reads the result back into \`y\` or a new array. */
  run(x: Float32Array, y?: Float32Array): Promise<Float32Array>;
  /** Destroys the plan's buffers. Submit what you have encoded first. */
  dispose(): void;
}

export interface GpuConvolution extends GpuPlan {
  /** Sets the filter for all work submitted from now on. The host transforms it. */
  prepare(filter: Float32Array): void;
}

interface Stage {
  readonly code: string;
  readonly entryPoint: string;
  readonly constants?: Record<string, number>;
  readonly workgroups: readonly [number, number];
}

interface Blueprint {
  readonly title: string;
  readonly recipe: unknown;
  readonly inPlace?: boolean;
  readonly inputLength: number;
  readonly outputLength: number;
  readonly scratchLength: number;
  readonly tablesLength: number;
  readonly stages: readonly Stage[];
  /** Set for a convolution, which may start with a filter. */
  readonly filterLength?: number;
  readonly filter?: ArrayLike<number>;
  fillTables(numbers: Float32Array, filter: ArrayLike<number>): void;
}

// The flags of GPUBufferUsage, which not every host makes global.
const usage = { mapRead: 1, copySource: 4, copyDestination: 8, storage: 128 };

const typeOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);`;

const device = `function checkDevice(device: GPUDevice): void {
  if (typeof device?.createComputePipelineAsync === 'function') return;
  const advice = device
    ? 'Pass the result of await adapter.requestDevice().'
    : 'If navigator.gpu is missing, or requestAdapter() gave null, this host has no WebGPU adapter: run on the CPU.';
  throw new TypeError(\`A GPU plan needs a GPUDevice, but got \${device ? typeOf(device) : device}. \${advice}\`);
}

function checkLimits({ limits }: GPUDevice, blueprint: Blueprint): void {
  for (const part of ['input', 'output', 'scratch', 'tables'] as const) {
    const bytes = 4 * blueprint[\`\${part}Length\`];
    for (const limit of ['maxStorageBufferBindingSize', 'maxBufferSize'] as const) {
      if (bytes <= limits[limit]) continue;
      throw new RangeError(
        \`This \${blueprint.title} needs \${bytes} bytes for its \${part}, past the device's \${limit} of \${limits[limit]}. \` +
          'Ask requestDevice for more in requiredLimits, or use a smaller size or batch.',
      );
    }
  }
}

const losses = new WeakMap<GPUDevice, { info?: GPUDeviceLostInfo }>();

/** A lost device ignores every call without complaint, so we must ask. */
function watchLoss(device: GPUDevice): () => void {
  const loss = losses.get(device) ?? {};
  if (!losses.has(device)) void device.lost.then((info) => (loss.info = info));
  losses.set(device, loss);
  return () => {
    if (!loss.info) return;
    throw new Error(
      \`The GPU device was lost (\${loss.info.message || loss.info.reason}). Request a new device, and make the plan again.\`,
    );
  };
}

/** Turns the errors that WebGPU would only log, while \`start\` runs, into a rejection. */
async function guarded<T>(device: GPUDevice, title: string, start: () => Promise<T>): Promise<T> {
  const filters = ['validation', 'out-of-memory', 'internal'] as const;
  for (const filter of filters) device.pushErrorScope(filter);
  const work = (async () => start())();
  const scopes = filters.map(() => device.popErrorScope().catch(() => null));
  const [[outcome], errors] = await Promise.all([Promise.allSettled([work]), Promise.all(scopes)]);
  const cause: Error | GPUError | undefined =
    errors.find((error) => error) ?? (outcome.status === 'rejected' ? outcome.reason : undefined);
  // The news of a loss may come a little after the failure that it caused.
  if (cause) await Promise.race([device.lost, new Promise((resolve) => setTimeout(resolve, 100))]);
  watchLoss(device)();
  if (cause) throw new Error(\`The device could not run this \${title}: \${cause.message}\`, { cause });
  return work;
}`;

const checks = `function checkBuffer(title: string, side: string, buffer: GPUBuffer | undefined, length: number): asserts buffer {
  if (typeof buffer?.mapAsync !== 'function') {
    throw new TypeError(\`The \${side} of encode must be a GPUBuffer, but got \${typeOf(buffer)}. For arrays, use run.\`);
  }
  if (buffer.size < 4 * length) {
    throw new RangeError(\`The \${side} buffer of this \${title} needs \${4 * length} bytes, but has \${buffer.size}.\`);
  }
  if ((buffer.usage & usage.storage) === 0) {
    throw new TypeError(\`The \${side} buffer lacks a usage flag. Create it with GPUBufferUsage.STORAGE.\`);
  }
}

function checkArray(title: string, side: string, array: Float32Array, length: number): void {
  if (typeOf(array) !== 'Float32Array') {
    throw new TypeError(\`The \${side} must be a Float32Array, but got \${typeOf(array)}. Use Float32Array.from.\`);
  }
  if (array.length !== length) {
    throw new RangeError(\`The \${side} of this \${title} needs \${length} numbers, but got \${array.length}.\`);
  }
}`;

const plan = `async function openPlan(device: GPUDevice, blueprint: Blueprint): Promise<GpuConvolution> {
  checkDevice(device);
  checkLimits(device, blueprint);
  const { title, recipe, inPlace = false, inputLength, outputLength, filterLength, stages } = blueprint;
  const label = \`fftsmith \${title}\`;
  const checkLoss = watchLoss(device);

  const owned = new Set<GPUBuffer>();
  let isDisposed = false;
  const allocate = (length: number, flags: number): GPUBuffer => {
    const buffer = device.createBuffer({ label, size: 4 * Math.max(1, length), usage: flags });
    owned.add(buffer);
    return buffer;
  };
  const free = (buffer: GPUBuffer): void => {
    owned.delete(buffer);
    buffer.destroy();
  };
  const dispose = (): void => {
    isDisposed = true;
    owned.forEach(free);
  };
  const checkLive = (): void => {
    if (isDisposed) throw new Error(\`The plan for this \${title} was disposed. Make a new one.\`);
    checkLoss();
  };

  let hasTables = false;
  function upload(tables: GPUBuffer, filter: ArrayLike<number>): void {
    const numbers = new Float32Array(blueprint.tablesLength);
    blueprint.fillTables(numbers, filter);
    device.queue.writeBuffer(tables, 0, numbers);
    hasTables = true;
  }
  const checkReady = (): void => {
    checkLive();
    if (!hasTables) throw new Error('This plan has no filter yet. Call prepare first.');
  };

  const { layout, pipelines, scratch, tables } = await guarded(device, title, async () => {
    const scratch = allocate(blueprint.scratchLength, usage.storage);
    const tables = allocate(blueprint.tablesLength, usage.storage | usage.copyDestination);
    if (filterLength === undefined || blueprint.filter) upload(tables, blueprint.filter ?? []);
    const computeStage = 4;
    const layout = device.createBindGroupLayout({
      entries: (['read-only-storage', 'storage', 'storage', 'read-only-storage'] as const).map(
        (type, binding) => ({ binding, visibility: computeStage, buffer: { type } }),
      ),
    });
    const shared = { label, layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }) };
    const modules = new Map<string, GPUShaderModule>();
    const compiling = stages.map(({ code, entryPoint, constants }) => {
      const module = modules.get(code) ?? device.createShaderModule({ label, code });
      modules.set(code, module);
      return device.createComputePipelineAsync({ ...shared, compute: { module, entryPoint, constants } });
    });
    return { layout, scratch, tables, pipelines: await Promise.all(compiling) };
  }).catch((error: unknown) => {
    dispose();
    throw error;
  });

  const bindGroups = new WeakMap<GPUBuffer, WeakMap<GPUBuffer, GPUBindGroup>>();
  function bindGroupFor(input: GPUBuffer, output: GPUBuffer): GPUBindGroup {
    const byOutput = bindGroups.get(input) ?? new WeakMap<GPUBuffer, GPUBindGroup>();
    const known = byOutput.get(output);
    if (known) return known;
    const resources = [
      // In place, the shaders never read this binding, but it must hold something.
      inPlace ? { buffer: tables } : { buffer: input, size: 4 * inputLength },
      { buffer: output, size: 4 * outputLength },
      { buffer: scratch },
      { buffer: tables },
    ];
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const bindGroup = device.createBindGroup({ label, layout, entries });
    bindGroups.set(input, byOutput.set(output, bindGroup));
    return bindGroup;
  }

  function encode(encoder: GPUCommandEncoder, input: GPUBuffer, output = inPlace ? input : undefined): void {
    checkReady();
    if (typeof encoder?.beginComputePass !== 'function') {
      throw new TypeError(\`encode needs a GPUCommandEncoder first, but got \${typeOf(encoder)}.\`);
    }
    checkBuffer(title, 'input', input, inputLength);
    checkBuffer(title, 'output', output, outputLength);
    if (inPlace !== (input === output)) {
      throw new RangeError(
        inPlace
          ? 'This plan works in place, so its input is its output. Pass one buffer.'
          : 'The input and the output are the same buffer. Pass two, or make the plan with inPlace.',
      );
    }
    const pass = encoder.beginComputePass({ label });
    pass.setBindGroup(0, bindGroupFor(input, output));
    for (let i = 0; i < stages.length; i++) {
      pass.setPipeline(pipelines[i]);
      pass.dispatchWorkgroups(stages[i].workgroups[0], stages[i].workgroups[1]);
    }
    pass.end();
  }

  /** The buffers of a \`run\` that has finished. Runs that overlap each have their own. */
  let idle: readonly GPUBuffer[] | undefined;
  function buffersForRun(): readonly GPUBuffer[] {
    const flags = usage.storage | usage.copySource | usage.copyDestination;
    const input = allocate(inputLength, flags);
    const output = inPlace ? input : allocate(outputLength, flags);
    return [input, output, allocate(outputLength, usage.mapRead | usage.copyDestination)];
  }

  async function run(x: Float32Array, y: Float32Array = new Float32Array(outputLength)): Promise<Float32Array> {
    checkReady();
    checkArray(title, 'input', x, inputLength);
    checkArray(title, 'output', y, outputLength);
    let buffers = idle ?? [];
    idle = undefined;
    try {
      await guarded(device, title, () => {
        if (buffers.length === 0) buffers = buffersForRun();
        const [input, output, staging] = buffers;
        device.queue.writeBuffer(input, 0, x.buffer, x.byteOffset, x.byteLength);
        const encoder = device.createCommandEncoder({ label });
        encode(encoder, input, output);
        encoder.copyBufferToBuffer(output, 0, staging, 0, 4 * outputLength);
        device.queue.submit([encoder.finish()]);
        return staging.mapAsync(usage.mapRead);
      });
      const [, , staging] = buffers;
      y.set(new Float32Array(staging.getMappedRange()));
      staging.unmap();
    } catch (error) {
      buffers.forEach(free);
      checkLive();
      throw error;
    }
    if (idle) buffers.forEach(free);
    else idle = buffers;
    return y;
  }

  function prepare(filter: Float32Array): void {
    checkLive();
    if (filterLength === undefined) throw new TypeError(\`This \${title} takes no filter at run time.\`);
    checkArray(title, 'filter', filter, filterLength);
    upload(tables, filter);
  }

  return { inputLength, outputLength, dispatches: stages.length, recipe, encode, run, prepare, dispose };
}`;

export const gpuHost: string = [types, device, checks, plan].join('\n\n');
