import { basename } from 'node:path';
import { expect, inject, test } from 'vitest';
import { downloadOf, emittedLoader } from '../../scripts/pack/sizes.ts';

const download = (source) => downloadOf(source, inject('fftsmith'));

test('a bundle of fft is at most 120 KB, minified and gzipped', async () => {
  const { bytes } = await download("export { fft } from 'fftsmith';");
  expect(bytes).toBeLessThanOrEqual(120_000);
});

test('an emitted fft-1024-f32-wasm.ts is at most 6 KB, minified and gzipped', async () => {
  expect((await download(await emittedLoader())).bytes).toBeLessThanOrEqual(6000);
});

test('one prebuilt codelet pulls in no other', async () => {
  const { inputs } = await download("export { default } from 'fftsmith/codelets/fft-16-f64';");
  expect(inputs.map((path) => basename(path))).toEqual(['fft-16-f64.js']);
});
