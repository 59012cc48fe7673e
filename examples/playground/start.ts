/** `npm run playground` serves the page. With `-- --out <folder>` it writes the site there. */
import { join, resolve } from 'node:path';
import { program } from 'commander';
import { build, context } from 'esbuild';
import { siteOptions } from './bundle.ts';

const { out, port } = program
  .name('npm run playground --')
  .option('--out <folder>', 'write the static site, and do not serve it')
  .option('--port <number>', 'default: the first free one from 8000', Number)
  .parse()
  .opts<{ out?: string; port?: number }>();

if (out) {
  const folder = resolve(process.env.INIT_CWD ?? '.', out);
  await build({ ...siteOptions(folder), minify: true });
  console.log(`Wrote ${folder}. Any static server can serve it.`);
} else {
  const site = await context({ ...siteOptions(join(import.meta.dirname, 'site')), write: false });
  await site.rebuild();
  const server = await site.serve({ host: '127.0.0.1', port });
  console.log(`The playground is at http://127.0.0.1:${server.port}/ (Ctrl+C stops it).`);
}
