/** Saves pictures whole, and only over earlier pictures. */
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { Panel } from './panel.ts';
import { drawPicture, isPicture } from './picture.ts';

/** Makes the picture's folder, or throws if the picture could not be saved there. */
export function preparePlace(path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  accessSync(dirname(path), constants.W_OK);
  if (existsSync(path) && !isPicture(readFileSync(path, 'utf8'))) {
    throw new Error('a file that no example drew is in the way');
  }
}

export function savePicture(path: string, panels: readonly Panel[]): void {
  preparePlace(path);
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, drawPicture(panels));
  renameSync(draft, path);
}
