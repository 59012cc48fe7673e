/** Packs once, and installs each package into an empty folder, for all the tests here. */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compile, installInto, pack } from '../../scripts/pack/packages.ts';

export default function setup({ provide }) {
  // The docs need only dist/.
  if (process.env.DOCS) return compile();
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'fftsmith-packages-')));
  for (const [name, tarball] of Object.entries(pack(folder))) {
    provide(name, installInto(join(folder, name), tarball));
  }
  return () => rmSync(folder, { recursive: true, force: true });
}
