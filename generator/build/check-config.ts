/** From a config as it was typed to the options of `generate`, all checked before any work. */
import { resolve } from 'node:path';
import { checkChoice, checkKeys, describe } from '../../runtime/spec/checks.ts';
import { parseSizes } from '../cli/sizes.ts';
import { checkRequest, optionKeys } from '../emit/request.ts';
import type { GenerateOptions } from '../emit/request.ts';
import { importExtensions } from './config.ts';
import { exportName, indexName } from './index-module.ts';
import { at, messageOf, Mistake } from './mistake.ts';
import type { KeyPath } from './mistake.ts';

export interface CheckedKernel {
  readonly options: GenerateOptions;
  /** The stem of its file names. */
  readonly name: string;
  readonly keys: KeyPath;
}

export interface CheckedConfig {
  /** An absolute path. */
  readonly out: string;
  readonly importExtension: string;
  readonly kernels: readonly CheckedKernel[];
}

const latestVersion = 1;
const configKeys = ['version', 'out', 'importExtension', 'kernels', '$schema'];

/** `null` stands for a key that is left out. */
function fieldsOf(
  keys: KeyPath,
  what: string,
  value: unknown,
  allowed: readonly string[],
): Record<string, unknown> {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  const unknown = isObject ? Object.keys(value).filter((key) => !allowed.includes(key)) : [];
  at([...keys, ...unknown.slice(0, 1)], () => checkKeys(what, value, allowed));
  return Object.fromEntries(
    Object.entries(value as object).filter(([, field]) => field !== null && field !== undefined),
  );
}

/** Reads "F32", "1024" and "true" as they are meant. */
function tidy(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(tidy);
  if (typeof value !== 'string') return value;
  const text = value.trim().toLowerCase();
  if (text === 'true' || text === 'false') return text === 'true';
  return /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text) ? Number(text) : text;
}

function tidyOption(key: string, value: unknown): unknown {
  if (key === 'name') return typeof value === 'string' ? value.trim() : value;
  const isList = key === 'targets' || key === 'axes';
  if (!isList || Array.isArray(value)) return tidy(value);
  return tidy(typeof value === 'string' ? value.split(',') : [value]);
}

/** The checks of `generate` start their messages with the option at fault. */
function blamedKey(message: string, options: object): string[] {
  const word = /^(?:--)?(\w+)/.exec(message)?.[1];
  return Object.keys(options).filter((key) => key === word || key === `${word}s`);
}

function checkKernels(entry: unknown, keys: KeyPath): CheckedKernel[] {
  const fields = Object.entries(fieldsOf(keys, 'a kernel', entry, optionKeys));
  const given = Object.fromEntries(fields.map(([key, value]) => [key, tidyOption(key, value)]));
  const { size } = given;
  const sizes =
    typeof size === 'string'
      ? at([...keys, 'size'], () => parseSizes([size.replace(/\s*(x|×|\.\.)\s*/g, '$1')]))
      : [size];
  return sizes.map((size) => {
    const options = { ...given, size } as GenerateOptions;
    try {
      return { options, name: checkRequest(options).name, keys };
    } catch (error) {
      throw new Mistake([...keys, ...blamedKey(messageOf(error), options)], messageOf(error));
    }
  });
}

/** Some file systems ignore case, so names must differ by more than that. */
function checkNames(kernels: readonly CheckedKernel[]): void {
  const owners = new Map([[indexName, 'the index module']]);
  for (const { name, keys } of kernels) {
    const identity = exportName(name).toLowerCase();
    const owner = owners.get(identity);
    if (owner) {
      throw new Mistake(
        [...keys, 'name'],
        `The name '${name}' clashes with ${owner}. Give each kernel a name of its own.`,
      );
    }
    owners.set(identity, `that of kernels[${keys[1]}]`);
  }
}

function checkPath(key: string, path: unknown): string {
  if (typeof path !== 'string' || path.trim() === '') {
    throw new Mistake([key], `${key} must be a path, but got ${describe(path)}.`);
  }
  if (path.includes('\uFFFD')) {
    throw new Mistake([key], `${key} has a letter that is not Unicode. Save the config as UTF-8.`);
  }
  if (/\p{Cc}/u.test(path)) {
    throw new Mistake([key], `${key} holds an escape such as \\n or \\t. Write folders with /.`);
  }
  // A config from Windows must work everywhere.
  return path.trim().replaceAll('\\', '/');
}

export function checkConfig(value: unknown, folder: string): CheckedConfig {
  // First, since a later format may have keys that this release does not know.
  const version = tidy((value as { version?: unknown } | null)?.version ?? latestVersion);
  if (version !== latestVersion) {
    const isLater = Number.isInteger(version) && Number(version) > latestVersion;
    throw new Mistake(
      ['version'],
      `version is ${describe(version)}, but this fftsmith reads format ${latestVersion}. ` +
        (isLater ? 'Upgrade fftsmith.' : `Write ${latestVersion}, or leave it out.`),
    );
  }
  const fields = fieldsOf([], 'the config', value, configKeys);
  if (!Array.isArray(fields.kernels)) {
    throw new Mistake(
      ['kernels'],
      `kernels must be an array, such as [{ "kind": "fft", "size": 1024 }], but got ${describe(fields.kernels)}.`,
    );
  }
  const kernels = fields.kernels.flatMap((entry, i) => checkKernels(entry, ['kernels', i]));
  checkNames(kernels);
  return {
    out: resolve(folder, checkPath('out', fields.out ?? 'kernels')),
    importExtension: at(['importExtension'], () =>
      checkChoice('importExtension', tidy(fields.importExtension ?? '.js'), importExtensions),
    ),
    kernels,
  };
}
