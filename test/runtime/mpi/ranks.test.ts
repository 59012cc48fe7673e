import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { bundleForNode, mpirun, skipsMpi } from '../../../scripts/support/mpirun.ts';
import { namesFor } from './ranks/cases.ts';

let folder, main, failing;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'fftsmith-'));
  const bundle = (name) =>
    bundleForNode(join(import.meta.dirname, 'ranks', `${name}.ts`), join(folder, `${name}.mjs`));
  [main, failing] = await Promise.all(['main', 'failing'].map(bundle));
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const withoutKoffi = { NODE_PATH: '' };

for (const ranks of ['alone', 1, 2, 3, 4, 8]) {
  const isAlone = ranks === 'alone';
  describe.skipIf(skipsMpi && !isAlone)(isAlone ? 'with no MPI' : `mpirun -np ${ranks}`, () => {
    let outcome;
    beforeAll(async () => {
      outcome = await mpirun(ranks, [main, `${ranks}`], isAlone ? withoutKoffi : {});
    });
    test.for(namesFor(`${ranks}`))('%s', (name) => {
      expect(outcome.stdout, outcome.stderr).toContain(`passed: ${name}`);
    });
    test('the job has that many ranks, and ends cleanly', () => {
      expect(outcome.stdout).toContain(`ranks: ${isAlone ? 1 : ranks}`);
      expect(outcome.status, outcome.stderr).toBe(0);
    });
  });
}

describe.skipIf(skipsMpi)('a job ends with an error', () => {
  test.for([
    ['is killed', /signal 9/],
    ['throws', /A fault in the program/],
    ['returns', /Rank 1 has exited, but rank 0 still needs it/],
  ])('when a rank %s', async ([how, message]) => {
    const { status, stdout, stderr } = await mpirun(2, [failing, how]);
    expect(status).toBeGreaterThan(0);
    expect(stdout + stderr).toMatch(message);
    expect(stdout).not.toContain('finished');
  });
});

test('a launched rank says what to install', async () => {
  const launched = { OMPI_COMM_WORLD_SIZE: '2' };
  const noKoffi = await mpirun('alone', [failing], { ...launched, ...withoutKoffi });
  expect(noKoffi).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Error: .*npm install koffi/),
  });
  const library = { FFTSMITH_MPI_LIBRARY: join(folder, 'libmpi.so') };
  const noMpi = await mpirun('alone', [failing], { ...launched, ...library });
  expect(noMpi).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Error: .*apt install openmpi-bin/),
  });
});
