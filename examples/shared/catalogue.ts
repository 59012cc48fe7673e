/** Finds the examples: every folder that has an example.ts. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Example } from './frame.ts';

const root = join(import.meta.dirname, '..');
const entry = (name: string): string => join(root, name, 'example.ts');

export const exampleNames: readonly string[] = readdirSync(root)
  .filter((name) => existsSync(entry(name)))
  .sort();

export async function loadExample(name: string): Promise<Example> {
  const module = (await import(pathToFileURL(entry(name)).href)) as { example: Example };
  return module.example;
}
