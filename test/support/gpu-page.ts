/** The browser's half of the GPU tests. */
import { gpuPlan } from '../../runtime/gpu/index.ts';
import { randomNumbers } from '../../scripts/support/reference.ts';

const compilations = [];
const uncaptured = [];

/** `limits` are reported to the plan in place of the device's own, so they must be no higher. */
async function newDevice({ requiredLimits, limits } = {}) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice({ requiredLimits });
  const createShaderModule = device.createShaderModule.bind(device);
  device.createShaderModule = (descriptor) => {
    const module = createShaderModule(descriptor);
    compilations.push(module.getCompilationInfo());
    return module;
  };
  device.onuncapturederror = ({ error }) => uncaptured.push(error.message);
  if (limits) {
    const own = {};
    for (const name in device.limits) own[name] = device.limits[name];
    Object.defineProperty(device, 'limits', { value: { ...own, ...limits } });
  }
  return device;
}

/** Every warning and error since the last call. */
async function complaints() {
  const infos = await Promise.all(compilations.splice(0));
  return [
    ...uncaptured.splice(0),
    ...infos.flatMap(({ messages }) => messages.map(({ message }) => message)),
  ];
}

const toBase64 = (array) =>
  new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(',')[1]);
    reader.readAsDataURL(new Blob([array]));
  });

const importModule = async (code) =>
  (await import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })))).default;

const device = await newDevice();

/** With `emitted`, a module's code, it runs that module's plan. */
async function runSeeded({ spec, emitted, options, isDirty }) {
  const own = options ? await newDevice(options) : device;
  const plan = emitted ? await (await importModule(emitted))(own) : await gpuPlan(own, spec);
  if (isDirty) await plan.run(new Float32Array(plan.inputLength).fill(NaN));
  const output = await plan.run(Float32Array.from(randomNumbers(plan.inputLength)));
  plan.dispose();
  const result = {
    output: await toBase64(output),
    dispatches: plan.dispatches,
    complaints: await complaints(),
  };
  if (options) own.destroy();
  return result;
}

function upload(device, numbers) {
  const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: 4 * numbers.length, usage });
  device.queue.writeBuffer(buffer, 0, Float32Array.from(numbers));
  return buffer;
}

async function download(device, buffer) {
  const staging = device.createBuffer({
    size: buffer.size,
    usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
  });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(buffer, staging);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(GPUMapMode.READ);
  return [...new Float32Array(staging.getMappedRange())];
}

/** One invocation of a shader with one buffer. */
async function runShader({ code, numbers }) {
  const buffer = upload(device, numbers);
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const entries = [{ binding: 0, resource: { buffer } }];
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(1);
  pass.end();
  device.queue.submit([encoder.finish()]);
  return { data: await download(device, buffer), complaints: await complaints() };
}

export {
  complaints,
  device,
  download,
  gpuPlan,
  importModule,
  newDevice,
  runSeeded,
  runShader,
  upload,
};
