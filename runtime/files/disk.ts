/** Files as block stores, and an output that appears whole or not at all. */
import type * as FileSystem from 'node:fs';
import { formatBytes } from './budget.ts';
import type { BlockStore } from './points.ts';

/** Asked for late, so that a page can bundle the same entry for `transformStore`. */
export function fs(): typeof FileSystem {
  const module = globalThis.process?.getBuiltinModule?.('node:fs');
  if (module) return module;
  throw new Error('transformFile needs Node. In a page, use transformStore.');
}

const reasons: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EACCES: 'permission was denied. Check its owner and mode',
  EROFS: 'the disk is read-only. Choose another folder',
  ENOSPC: 'the disk is full. Free some space, or choose another disk',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another disk',
  EFBIG:
    'the file is past the size that the system allows. Raise the limit, or choose another disk',
};

export function attempt<T>(verb: 'read' | 'write', path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new Error(`Cannot ${verb} ${path}: ${reasons[code] ?? message}.`, { cause });
  }
}

export class FileStore implements BlockStore {
  readonly descriptor: number;
  /** The path that the user knows it by. */
  private readonly name: string;

  constructor(path: string, flags: 'r' | 'r+' | 'wx+', name: string = path) {
    this.name = name;
    this.descriptor = attempt(flags === 'r' ? 'read' : 'write', name, () =>
      fs().openSync(path, flags),
    );
  }

  read(position: number, bytes: Uint8Array): void {
    this.move('read', position, bytes);
  }

  write(position: number, bytes: Uint8Array): void {
    this.move('write', position, bytes);
  }

  /** Some file systems report a full disk only now. */
  flush(): void {
    attempt('write', this.name, () => fs().fsyncSync(this.descriptor));
  }

  close(): void {
    fs().closeSync(this.descriptor);
  }

  private move(verb: 'read' | 'write', position: number, bytes: Uint8Array): void {
    const call: (
      file: number,
      bytes: Uint8Array,
      from: number,
      count: number,
      at: number,
    ) => number = verb === 'read' ? fs().readSync : fs().writeSync;
    attempt(verb, this.name, () => {
      for (let done = 0; done < bytes.length;) {
        const moved = call(this.descriptor, bytes, done, bytes.length - done, position + done);
        if (moved === 0) throw new Error('it was cut short while in use');
        done += moved;
      }
    });
  }
}

export interface Destination {
  /** With links followed, so that replacing it leaves them in place. */
  readonly path: string;
  readonly name: string;
  readonly overwrite: boolean;
}

const exists = (name: string): Error =>
  new Error(
    `${name} exists. Choose another name, or replace it with --force (in code, overwrite: true).`,
  );

export function checkDestination(name: string, input: FileStore, overwrite: boolean): Destination {
  const { fstatSync, lstatSync, realpathSync, statSync } = fs();
  const options = { throwIfNoEntry: false, bigint: true } as const;
  if (!attempt('write', name, () => lstatSync(name, options)))
    return { path: name, name, overwrite };
  const [found, source] = [statSync(name, options), fstatSync(input.descriptor, { bigint: true })];
  if (found?.ino === source.ino && found.dev === source.dev) {
    throw new Error(`${name} is the input, which is never replaced. Choose another name.`);
  }
  if (!found?.isFile()) throw new Error(`${name} exists, and is not a file. Choose another name.`);
  if (!overwrite) throw exists(name);
  return { path: realpathSync(name), name, overwrite };
}

const folderOf = (path: string): string => process.getBuiltinModule('node:path').dirname(path);

export function checkSpace({ path, name }: Destination, bytes: number): void {
  const { bavail, bsize, blocks } = attempt('write', name, () => fs().statfsSync(folderOf(path)));
  // Some network file systems report no size at all.
  if (blocks === 0 || bavail * bsize >= bytes) return;
  throw new Error(
    `Cannot write ${name}: it needs ${formatBytes(bytes)} of disk, but ${formatBytes(bavail * bsize)} ` +
      'is free. Free some space, or choose another disk.',
  );
}

export const newTag = (): number => Math.floor(Math.random() * 2 ** 48);

/** Beside the destination, since a rename cannot cross disks. */
export const temporaryPath = ({ path }: Destination, tag: number): string =>
  `${folderOf(path)}/.fftsmith-${tag.toString(16)}.tmp`;

/** Gives a finished file its name. The caller removes `temporary` afterwards, if it is still there. */
export function publish(temporary: string, { path, name, overwrite }: Destination): void {
  const { chmodSync, linkSync, lstatSync, renameSync } = fs();
  const old = lstatSync(path, { throwIfNoEntry: false });
  if (!overwrite) {
    try {
      // Unlike a rename, this fails if the name has been taken in the meantime.
      return linkSync(temporary, path);
    } catch {
      // Some file systems have no links.
      if (lstatSync(path, { throwIfNoEntry: false })) throw exists(name);
    }
  }
  attempt('write', name, () => {
    if (old) chmodSync(temporary, old.mode);
    renameSync(temporary, path);
  });
}
