/** A small array as `numpy.save` writes it. */
import { times } from '../graph/integers.ts';
import { coordinates, offset, volume } from '../graph/tensor.ts';
import { DataError } from './table.ts';
import type { Cell, Table } from './table.ts';

const text = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes);

export const isNpy = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x93 && text(bytes.subarray(1, 6)) === 'NUMPY';

const GETTERS = {
  f4: 'getFloat32',
  f8: 'getFloat64',
  c8: 'getFloat32',
  c16: 'getFloat64',
  i1: 'getInt8',
  i2: 'getInt16',
  i4: 'getInt32',
  i8: 'getBigInt64',
  u1: 'getUint8',
  u2: 'getUint16',
  u4: 'getUint32',
  u8: 'getBigUint64',
} as const;

export function readNpy(bytes: Uint8Array): Table {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const cutShort = new DataError('the .npy file is cut short. Save it again.');
  if (bytes.length < 12) throw cutShort;
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  if (bytes.length < start) throw cutShort;
  const header = text(bytes.subarray(10, start));
  const [, order, type = ''] = /'descr':\s*'([<>|=])(\w+)'/.exec(header) ?? [];
  if (!Object.hasOwn(GETTERS, type)) {
    throw new DataError('the array does not hold plain numbers. Convert it with astype(float).');
  }
  const shape = (/'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g) ?? ['1']).map(Number);
  const size = Number(type.slice(1));
  if (volume(shape) === 0) throw new DataError('the array is empty. Save it with its numbers.');
  if (bytes.length < start + size * volume(shape)) throw cutShort;
  const read = (at: number): number =>
    Number(view[GETTERS[type as keyof typeof GETTERS]](at, order !== '>'));
  const isFortran = /'fortran_order':\s*True/.test(header);
  const cells = coordinates(shape).map((point): Cell => {
    const at =
      start +
      size * (isFortran ? offset(point.toReversed(), shape.toReversed()) : offset(point, shape));
    return type.startsWith('c') ? { re: read(at), im: read(at + size / 2) } : { re: read(at) };
  });
  const width = shape[shape.length - 1];
  return { rows: times(cells.length / width, (i) => cells.slice(i * width, (i + 1) * width)) };
}
