/** Pads or truncates one line's spectrum while the line is in cache. */
import type { Pointer } from '../program/amount.ts';
import type { Line } from '../program/line.ts';
import { kinds } from '../spec/kinds.ts';
import type { Kind } from '../spec/kinds.ts';

export function lowerWithModes(
  line: Line,
  job: { kind: Kind; size: number; modes: number; source: Pointer; destination: Pointer },
  run: (source: Pointer, destination: Pointer) => void,
): void {
  const { kind, size, modes, source, destination } = job;
  const isReal = kind === 'rfft' || kind === 'irfft';
  const low = isReal ? Math.floor(modes / 2) + 1 : Math.ceil(modes / 2);
  const high = isReal ? 0 : modes - low;
  const full = isReal ? Math.floor(size / 2) + 1 : size;
  const copy = (source: Pointer, destination: Pointer, points: number): void =>
    line.call('scale', { source, destination, count: 2 * points, factor: 1 });
  line.scratch(2 * full, (work) => {
    const [lowEnd, highStart] = [work.at(low, 2), work.at(full - high, 2)];
    if (kinds[kind].isInverse) {
      copy(source, work, low);
      line.program.call('clear', {
        destination: lowEnd,
        count: 2 * (full - low - high) * line.width,
      });
      copy(source.at(low, 2), highStart, high);
      run(work, destination);
    } else {
      run(source, work);
      copy(work, destination, low);
      copy(highStart, destination.at(low, 2), high);
    }
  });
}
