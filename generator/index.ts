export { defineConfig } from './build/config.ts';
export type { Config } from './build/config.ts';
export type { GeneratedFile } from './emit/header.ts';
export type { GenerateOptions } from './emit/request.ts';
export { count, generate } from './generate.ts';
export type { Count } from './generate.ts';
export type { OperatorOptions } from './operators/request.ts';
export type { FixedPointOptions } from './fixed-point/request.ts';
