/** The two views of one buffer that TypeScript kernels work on. */
export const memoryInterface = (arrayType: string): string => `interface Memory {
  readonly reals: ${arrayType};
  readonly integers: Int32Array;
}`;
