import { transform } from 'esbuild';

export async function toJavaScript(source: string | Uint8Array): Promise<string> {
  return (await transform(source, { loader: 'ts', target: 'es2022' })).code;
}

/** The default export of an emitted TypeScript module, loaded as a bundler would load it. */
export async function importEmitted<T>(source: string | Uint8Array): Promise<T> {
  const code = Buffer.from(await toJavaScript(source)).toString('base64');
  const module = await import(`data:text/javascript;base64,${code}`);
  return module.default;
}
