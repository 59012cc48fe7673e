import { transform } from 'esbuild';

/** The default export of an emitted TypeScript module, loaded as a bundler would load it. */
export async function importEmitted<T>(source: string | Uint8Array): Promise<T> {
  const { code } = await transform(source, { loader: 'ts', target: 'es2022' });
  const module = await import(
    `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`
  );
  return module.default;
}
