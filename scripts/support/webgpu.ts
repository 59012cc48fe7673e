/** A page in Chromium with WebGPU. With no GPU, the adapter is SwiftShader, which runs on the CPU. */
import type { Page } from 'playwright-core';
import { bundle, launchChromium, serve } from './chromium.ts';

/**
 * SwiftShader clears workgroup memory with one instruction for each number, and takes four seconds
 * to compile 16 KB of those. The second flag has Chromium clear it with a loop.
 */
export const webGpuFlags: readonly string[] = [
  '--enable-unsafe-webgpu',
  '--disable-dawn-features=use_vulkan_zero_initialize_workgroup_memory_extension',
];

export interface GpuPage {
  readonly page: Page;
  close(): Promise<void>;
}

/** `script` is TypeScript whose imports start at the project's root. Its exports become the global `gpu`. */
export async function openGpuPage(script: string, args: readonly string[] = []): Promise<GpuPage> {
  const server = await serve({
    '/': '<!doctype html><title>fftsmith</title>',
    '/main.js': await bundle(script),
  });
  const browser = await launchChromium([...webGpuFlags, ...args]).catch((error: unknown) => {
    server.close();
    throw error;
  });
  const close = (): Promise<void> => browser.close().finally(server.close);
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    await page.evaluate("import('/main.js').then((exports) => void (globalThis.gpu = exports))");
    return { page, close };
  } catch (error) {
    await close();
    throw error;
  }
}
