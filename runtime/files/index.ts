export { transformFile } from './file.ts';
export type { FileSpec } from './npy-job.ts';
export type { Progress } from './options.ts';
export type { BlockStore } from './points.ts';
export type { Report, Stores } from './run.ts';
export { transformStore } from './store.ts';
export type { StoreSpec } from './store.ts';
