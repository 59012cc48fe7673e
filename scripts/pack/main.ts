/** `npm run pack [folder]` writes the tarballs of both packages. It publishes nothing. */
import { statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { pack } from './packages.ts';

const here = process.env.INIT_CWD ?? '.';
for (const path of Object.values(pack(resolve(here, process.argv[2] ?? '.')))) {
  console.log(`${relative(here, path)} (${Math.round(statSync(path).size / 1000)} KB)`);
}
