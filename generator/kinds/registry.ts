import { fft, ifft } from './fft.ts';
import type { Kind } from './kind.ts';

export const KINDS: Readonly<Record<string, Kind>> = {
  fft,
  ifft,
};
