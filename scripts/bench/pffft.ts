/** PFFFT's SIMD build. The package's bare import is its scalar build, which is no fair rival. */
// @ts-expect-error The package has no types.
import createModule from '@echogarden/pffft-wasm/simd';

export interface Pffft {
  HEAPF32: Float32Array;
  /** The second argument is 0 for real data, and 1 for complex. */
  _pffft_new_setup(size: number, isComplex: number): number;
  _pffft_destroy_setup(setup: number): void;
  _pffft_aligned_malloc(bytes: number): number;
  _pffft_aligned_free(address: number): void;
  _pffft_transform(
    setup: number,
    input: number,
    output: number,
    work: number,
    isInverse: number,
  ): void;
  _pffft_transform_ordered(
    setup: number,
    input: number,
    output: number,
    work: number,
    isInverse: number,
  ): void;
  _pffft_zconvolve_accumulate(
    setup: number,
    a: number,
    b: number,
    sum: number,
    scale: number,
  ): void;
  _pffft_simd_size(): number;
}

export async function loadPffft(options: object = {}): Promise<Pffft> {
  const pffft: Pffft = await createModule(options);
  if (pffft._pffft_simd_size() !== 4) throw new Error('This is not the SIMD build of PFFFT.');
  return pffft;
}
