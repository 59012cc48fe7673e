/** Runs programs under the installed Open MPI, on this machine alone. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..', '..');

export const hasMpi: boolean = (process.env.PATH ?? '')
  .split(delimiter)
  .some((folder) => existsSync(join(folder, 'mpirun')));

/** In CI a missing MPI is a failure, never a skip. */
export const skipsMpi: boolean = !hasMpi && !process.env.CI;

/** Shared memory and loopback only, and ranks that give way while they wait. */
const parameters = {
  plm: 'isolated',
  pml: 'ob1',
  btl: 'self,vader',
  oob_tcp_if_include: 'lo',
  mpi_yield_when_idle: '1',
  // Containers often forbid one process to read another's memory.
  btl_vader_single_copy_mechanism: 'none',
  odls_base_sigkill_timeout: '0',
  orte_base_help_aggregate: '0',
};

export interface Outcome {
  /** null if the run had to be stopped. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** One JavaScript file, which starts far faster on each rank than TypeScript would. */
export async function bundleForNode(entry: string, outfile: string): Promise<string> {
  await build({ entryPoints: [entry], outfile, bundle: true, platform: 'node', format: 'esm' });
  return outfile;
}

/** Runs Node with these arguments on a number of ranks, or with 'alone' and no launcher. */
export function mpirun(
  ranks: number | 'alone',
  nodeArguments: readonly string[],
  variables: Readonly<Record<string, string>> = {},
): Promise<Outcome> {
  const launcher = [
    ...['mpirun', '-np', `${ranks}`, '--oversubscribe', '--bind-to', 'none', '--allow-run-as-root'],
    ...Object.entries(parameters).flatMap((parameter) => ['--mca', ...parameter]),
  ];
  const [command, ...rest] = [
    ...(ranks === 'alone' ? [] : launcher),
    process.execPath,
    ...nodeArguments,
  ];
  // A bundle outside the project still has to find koffi.
  const env = { ...process.env, NODE_PATH: join(root, 'node_modules'), ...variables };
  return new Promise((resolve) => {
    const child = execFile(command, rest, { env, timeout: 110_000 }, (error, stdout, stderr) =>
      resolve({
        status: child.killed ? null : child.exitCode,
        stdout,
        stderr: stderr || (error?.message ?? ''),
      }),
    );
  });
}
