/** The bundler plugin: `import createPlan from 'virtual:fftsmith/rfft-2048-f32'`. */
import { resolve } from 'node:path';
import { createUnplugin } from 'unplugin';
import { checkKeys, describe } from '../../runtime/spec/checks.ts';
import { messageOf } from '../build/mistake.ts';
import { cachedModule } from './cache.ts';
import { optionsOfName, prefix } from './module-name.ts';

export interface PluginOptions {
  /** Where to keep generated modules, or false. The default is node_modules/.cache/fftsmith. */
  cache?: string | false;
}

/** Only the shapes that the bundlers ask for, so that no user needs the types of all four. */
export interface Plugins {
  vite(options?: PluginOptions): { name: string };
  rollup(options?: PluginOptions): { name: string };
  esbuild(options?: PluginOptions): { name: string; setup(build: object): void };
  webpack(options?: PluginOptions): { apply(compiler: object): void };
}

/** webpack takes `virtual:` for a URL scheme, and shows it to no resolver. So it gets this. */
const schemeless = 'virtual-fftsmith/';
/** The zero tells other plugins to leave the module alone. */
const resolved = `\0${prefix}`;

function cacheFolder(options: PluginOptions): string | false {
  checkKeys('the options of the fftsmith plugin', options, ['cache']);
  const { cache = 'node_modules/.cache/fftsmith' } = options;
  if (cache === false || typeof cache === 'string') return cache && resolve(cache);
  throw new TypeError(`cache must be a folder or false, but got ${describe(cache)}.`);
}

const { vite, rollup, esbuild, webpack } = createUnplugin<PluginOptions | undefined, false>(
  (options = {}) => {
    const folder = cacheFolder(options);
    return {
      name: 'fftsmith',
      resolveId: {
        filter: { id: /^virtual[:-]fftsmith\// },
        handler: (id) => resolved + id.slice(prefix.length),
      },
      load: {
        filter: { id: new RegExp(`^${resolved}`) },
        async handler(id) {
          const name = id.slice(resolved.length);
          try {
            return await cachedModule(optionsOfName(name), folder);
          } catch (error) {
            throw new Error(`${prefix}${name}: ${messageOf(error)}`, { cause: error });
          }
        },
      },
      webpack(compiler) {
        new compiler.webpack.NormalModuleReplacementPlugin(new RegExp(`^${prefix}`), (data) => {
          data.request = data.request.replace(prefix, schemeless);
        }).apply(compiler);
      },
    };
  },
);

export default { vite, rollup, esbuild, webpack } as Plugins;
