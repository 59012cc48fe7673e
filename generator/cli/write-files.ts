/** Writes emitted files without losing anything: atomically, and never over a file of the user's. */
import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { marker } from '../emit/header.ts';
import type { GeneratedFile } from '../emit/header.ts';

export function writeAtomically(path: string, contents: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
  try {
    writeFileSync(temporary, contents);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Text files open with the marker in a comment, and binaries with a section that holds it. */
export function isOurs(path: string): boolean {
  if (!lstatSync(path).isFile()) return false;
  const start = readFileSync(path).subarray(0, 64).toString('latin1');
  return start.startsWith('\0asm')
    ? start.includes(marker)
    : start.replace(/^\W+/, '').startsWith(marker);
}

/** Returns the paths. */
export function checkWritable(folder: string, files: readonly GeneratedFile[]): string[] {
  const paths = files.map(({ name }) => join(folder, name));
  const foreign = paths.find((path) => lstatSync(path, { throwIfNoEntry: false }) && !isOurs(path));
  if (foreign) {
    throw new Error(
      `${foreign} exists, and fftsmith did not write it. Move it, or choose another folder.`,
    );
  }
  return paths;
}

/** Checks every path before it writes any. Returns the paths. */
export function writeFiles(folder: string, files: readonly GeneratedFile[]): string[] {
  const paths = checkWritable(folder, files);
  files.forEach(({ contents }, i) => writeAtomically(paths[i], contents));
  return paths;
}
