/** Meshes of quadrilaterals or hexahedra, small enough for every rank to hold. */

export interface Mesh {
  readonly vertices: readonly (readonly number[])[];
  /** Each element's corners, as a row-major 2×2 or 2×2×2 array of vertex numbers. */
  readonly elements: readonly (readonly number[])[];
  /** Bends the whole mesh. */
  readonly warp?: (point: number[]) => number[];
}

/** The indices of every entry of a row-major array, in order. */
export function indicesOf(shape: readonly number[]): number[][] {
  return shape.reduce<number[][]>(
    (heads, size) => heads.flatMap((head) => Array.from({ length: size }, (_, i) => [...head, i])),
    [[]],
  );
}

export function boxMesh(low: number[], high: number[], counts: number[]): Mesh {
  const vertexAt = (index: number[]): number =>
    index.reduce((number, i, axis) => number * (counts[axis] + 1) + i, 0);
  const corners = indicesOf(counts.map(() => 2));
  return {
    vertices: indicesOf(counts.map((count) => count + 1)).map((index) =>
      index.map((i, axis) => low[axis] + ((high[axis] - low[axis]) * i) / counts[axis]),
    ),
    elements: indicesOf(counts).map((first) =>
      corners.map((corner) => vertexAt(corner.map((step, axis) => first[axis] + step))),
    ),
  };
}

/** Three curved quadrilaterals round one vertex, where no order of face exchanges is right. */
export const hexagonMesh: Mesh = {
  vertices: [
    ...[0, 1, 2, 3, 4, 5].map((i) => [Math.cos((i * Math.PI) / 3), Math.sin((i * Math.PI) / 3)]),
    [0, 0],
  ],
  elements: [
    [6, 2, 0, 1],
    [6, 4, 2, 3],
    [6, 0, 4, 5],
  ],
  warp: ([x, y]) => [x + 0.1 * Math.sin(3 * y), y + 0.1 * Math.sin(3 * x)],
};

/** Where the point r of the reference element [−1, 1]^d lies. */
export function place(mesh: Mesh, corners: readonly number[], r: readonly number[]): number[] {
  const blend = (axis: number, first: number, k: number): number => {
    if (axis === r.length) return mesh.vertices[corners[first]][k];
    const [low, high] = [blend(axis + 1, 2 * first, k), blend(axis + 1, 2 * first + 1, k)];
    return (low * (1 - r[axis]) + high * (1 + r[axis])) / 2;
  };
  const point = r.map((_, k) => blend(0, 0, k));
  return mesh.warp?.(point) ?? point;
}
