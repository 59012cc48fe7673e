import type { BlockStore } from '../../runtime/files/index.ts';

/** A block store in memory that counts its traffic, and throws past its end. */
export class MemoryStore implements BlockStore {
  readonly bytes: Uint8Array;
  bytesRead = 0;
  bytesWritten = 0;
  shortestRun = Infinity;

  constructor(data: ArrayBufferView) {
    this.bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  }

  read(position: number, bytes: Uint8Array): void {
    bytes.set(this.run(position, bytes.length));
    this.bytesRead += bytes.length;
  }

  write(position: number, bytes: Uint8Array): void {
    this.run(position, bytes.length).set(bytes);
    this.bytesWritten += bytes.length;
  }

  private run(position: number, length: number): Uint8Array {
    if (position + length > this.bytes.length) throw new Error('The store is full.');
    this.shortestRun = Math.min(this.shortestRun, length);
    return this.bytes.subarray(position, position + length);
  }
}
