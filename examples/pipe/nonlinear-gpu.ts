/** The same term on WebGPU, in f32. The fields stay on the device from padding to truncation. */
import { gpuPlan } from 'fftsmith/gpu';
import { paddedSize, planeLength, type CrossProduct, type Shape } from './nonlinear.ts';

const workgroupSize = 64;

function shaderSource(shape: Shape): string {
  const [rows, columns] = paddedSize(shape);
  const entry = (name: string): string =>
    `@compute @workgroup_size(${workgroupSize})
    fn ${name}(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u)`;
  const index = `id.y * groups.x * ${workgroupSize} + id.x`;
  return /* wgsl */ `
    @group(0) @binding(0) var<storage, read> source: array<f32>;
    @group(0) @binding(1) var<storage, read_write> result: array<f32>;

    const modes = vec2u(${shape.modes[0]}, ${shape.modes[1] / 2 + 1});
    const padded = vec2u(${rows}, ${Math.floor(columns / 2) + 1});
    const points = ${shape.radii * rows * columns}u;

    // Fills number i of the result, whose planes are "ours", from planes that are "theirs".
    // Negative m count from the end, so the padding is in the middle.
    fn resize(i: u32, ours: vec2u, theirs: vec2u) {
      if (i >= arrayLength(&result)) { return; }
      let k = i / 2 % ours.y;
      let row = i / 2 / ours.y % ours.x;
      let plane = i / 2 / ours.y / ours.x;
      result[i] = 0;
      if (k < modes.y - 1 && min(row, ours.x - row) < modes.x / 2) {
        let theirRow = select(row + theirs.x - ours.x, row, row < modes.x / 2);
        result[i] = source[2 * ((plane * theirs.x + theirRow) * theirs.y + k) + i % 2];
      }
    }

    fn vectorAt(i: u32) -> vec3f {
      return vec3f(source[i], source[i + points], source[i + 2 * points]);
    }

    ${entry('pad')} { resize(${index}, padded, modes); }

    ${entry('truncate')} { resize(${index}, modes, padded); }

    ${entry('multiply')} {
      let i = ${index};
      if (i >= points) { return; }
      let product = cross(vectorAt(i), vectorAt(i + 3 * points));
      for (var c = 0u; c < 3; c++) { result[i + c * points] = product[c]; }
    }`;
}

export async function gpuCrossProduct(device: GPUDevice, shape: Shape): Promise<CrossProduct> {
  const plane = { size: paddedSize(shape), norm: 'forward' } as const;
  const toGrid = await gpuPlan(device, { kind: 'irfft', ...plane, batch: 6 * shape.radii });
  const toModes = await gpuPlan(device, { kind: 'rfft', ...plane, batch: 3 * shape.radii });
  const input = new Float64Array(6 * shape.radii * planeLength(shape));
  const output = new Float64Array(input.length / 2);

  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const buffers: GPUBuffer[] = [];
  const allocate = (length: number, usage = STORAGE): GPUBuffer =>
    buffers[buffers.push(device.createBuffer({ size: 4 * length, usage })) - 1];
  const spectra = allocate(input.length, STORAGE | COPY_DST);
  const [padded, fields] = [allocate(toGrid.inputLength), allocate(toGrid.outputLength)];
  const [product, unpruned] = [allocate(toModes.inputLength), allocate(toModes.outputLength)];
  const result = allocate(output.length, STORAGE | COPY_SRC);
  const staging = allocate(output.length, MAP_READ | COPY_DST);

  const module = device.createShaderModule({ code: shaderSource(shape) });
  async function kernel(
    entryPoint: string,
    bindings: readonly GPUBuffer[],
    threads: number,
  ): Promise<(encoder: GPUCommandEncoder) => void> {
    const compute = { module, entryPoint };
    const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute });
    const entries = bindings.map((buffer, binding) => ({ binding, resource: { buffer } }));
    const bindGroup = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    // A square of workgroups, since one row of them is limited to 65,535.
    const side = Math.ceil(Math.sqrt(threads / workgroupSize));
    return (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindGroup);
      pass.dispatchWorkgroups(side, side);
      pass.end();
    };
  }
  const pad = await kernel('pad', [spectra, padded], toGrid.inputLength);
  const multiply = await kernel('multiply', [fields, product], toModes.inputLength / 3);
  const truncate = await kernel('truncate', [unpruned, result], output.length);

  return {
    input,
    async run() {
      device.queue.writeBuffer(spectra, 0, Float32Array.from(input));
      const encoder = device.createCommandEncoder();
      pad(encoder);
      toGrid.encode(encoder, padded, fields);
      multiply(encoder);
      toModes.encode(encoder, product, unpruned);
      truncate(encoder);
      encoder.copyBufferToBuffer(result, 0, staging, 0, staging.size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      output.set(new Float32Array(staging.getMappedRange()));
      staging.unmap();
      return output;
    },
    dispose() {
      toGrid.dispose();
      toModes.dispose();
      for (const buffer of buffers) buffer.destroy();
    },
  };
}
