/** Everything that needs WebGPU, in one browser. `npm run test:gpu` sweeps far more sizes. */
import { afterAll, beforeAll, describe } from 'vitest';
import { skipsChromium } from '../../../scripts/support/chromium.ts';
import { openTestPage } from '../../support/gpu.ts';
import { testEmitted } from './emitted.ts';
import { testHost } from './host.ts';
import { testTransforms } from './transforms.ts';

describe.skipIf(skipsChromium)('WebGPU', () => {
  let browser;
  beforeAll(async () => {
    browser = await openTestPage();
  });
  afterAll(() => browser?.close());

  const page = () => browser.page;
  describe('transforms', () => testTransforms(page));
  describe('the host', () => testHost(page));
  describe('emitted and prebuilt WGSL', () => testEmitted(page));
});
