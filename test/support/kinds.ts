import { referenceKind } from '../../scripts/support/reference-kinds.ts';
import { referenceDft } from './transforms.ts';

export { realKinds, referenceKind } from '../../scripts/support/reference-kinds.ts';

export const bounds = { f64: 2e-15, f32: 6e-7 };
export const norms = ['backward', 'ortho', 'forward'] as const;
export const product = (lengths) => lengths.reduce((a, b) => a * b, 1);

export const suits = (kind, size) =>
  kind === 'dct1' ? size > 1 : !kind.endsWith('mdct') || size % 2 === 0;

export const inputLength = (kind, size) => (kind === 'imdct' ? size / 2 : size);

export const widen = (x) => new Float64Array(2 * x.length).map((_, i) => (i % 2 ? 0 : x[i / 2]));

/** Maps every line along one axis of a row-major array. */
function mapLines(data, shape, axis, map) {
  const inner = product(shape.slice(axis + 1));
  const at = (line, k, length) => (Math.floor(line / inner) * length + k) * inner + (line % inner);
  const lines = Array.from({ length: data.length / shape[axis] }, (_, line) =>
    map(new Float64Array(shape[axis]).map((_, k) => data[at(line, k, shape[axis])])),
  );
  const { length } = lines[0];
  const result = new Float64Array(lines.length * length);
  lines.forEach((values, line) => values.forEach((y, k) => (result[at(line, k, length)] = y)));
  return { data: result, shape: shape.with(axis, length) };
}

/** A real-to-real kind over some axes of an array of this shape. */
export function referenceOverAxes(kind, data, shape, axes, norm = 'backward') {
  if (kind !== 'dht') {
    const transform = (line) => referenceKind(kind, line, { norm });
    const step = (array, axis) => mapLines(array.data, array.shape, axis, transform);
    return axes.reduce(step, { data, shape }).data;
  }
  const points = product(axes.map((axis) => shape[axis]));
  const divisor = { backward: 1, ortho: Math.sqrt(points), forward: points }[norm];
  const spectrum = referenceDft(widen(data), { shape, axes });
  return Float64Array.from(data, (_, i) => (spectrum[2 * i] - spectrum[2 * i + 1]) / divisor);
}

/** A row-major array cropped, or padded with zeros, at the end of each axis. */
export const resized = (data, shape, wanted) =>
  wanted.reduce(
    (array, length, axis) =>
      mapLines(array.data, array.shape, axis, (line) =>
        new Float64Array(length).map((_, k) => line[k] ?? 0),
      ),
    { data, shape },
  ).data;
