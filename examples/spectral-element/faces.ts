/** Pairs up the faces of a mesh, so that both sides walk their common nodes in the same order. */
import { indicesOf, type Mesh } from './mesh.ts';

/** A face's nodes lie at offset + i·strides[0] + j·strides[1] in its element. */
export interface Face {
  readonly element: number;
  /** The element's axis that crosses the face. */
  readonly axis: number;
  readonly offset: number;
  /** Signed, with the outer loop first. An edge of a quadrilateral has one. */
  readonly strides: readonly number[];
}

export interface Pairing {
  readonly faces: readonly Face[];
  /** The pass in which the two are exchanged. */
  readonly pass: number;
}

/**
 * The walk starts at the face's lowest vertex, and its outer loop heads for the lower of that
 * vertex's neighbours. Both sides agree on that, however their elements are turned.
 */
function walk(mesh: Mesh, element: number, axis: number, side: number, points: number): Face {
  const axes = [...mesh.vertices[0].keys()];
  const strideOf = (along: number): number => points ** (axes.length - 1 - along);
  const vertexAt = (corner: number[]): number =>
    mesh.elements[element][corner.reduce((number, bit) => 2 * number + bit)];
  const [start] = indicesOf(axes.map(() => 2))
    .filter((corner) => corner[axis] === side)
    .sort((a, b) => vertexAt(a) - vertexAt(b));
  const neighbour = (along: number): number => vertexAt(start.with(along, 1 - start[along]));
  return {
    element,
    axis,
    offset: axes.reduce((sum, along) => sum + start[along] * (points - 1) * strideOf(along), 0),
    strides: axes
      .filter((along) => along !== axis)
      .sort((a, b) => neighbour(a) - neighbour(b))
      .map((along) => (start[along] ? -1 : 1) * strideOf(along)),
  };
}

export function nodesOf({ offset, strides }: Face, points: number): number[] {
  return indicesOf(strides.map(() => points)).map((index) =>
    index.reduce((node, i, loop) => node + i * strides[loop], offset),
  );
}

/** `points` is the number of nodes along an element's edge. */
export function pairFaces(mesh: Mesh, points: number): { pairings: Pairing[]; boundary: Face[] } {
  const dimension = mesh.vertices[0].length;
  const corners = indicesOf(mesh.vertices[0].map(() => 2));
  const byVertices = new Map<string, Face[]>();
  for (const [element, axis, side] of indicesOf([mesh.elements.length, dimension, 2])) {
    const vertices = mesh.elements[element].filter((_, corner) => corners[corner][axis] === side);
    const key = vertices.sort().join();
    byVertices.set(key, [...(byVertices.get(key) ?? []), walk(mesh, element, axis, side, points)]);
  }
  const pairs = [...byVertices.values()].filter((faces) => faces.length === 2);

  // A face goes in the pass of its axis. If two differ, the element that is more often odd yields.
  const oddFaces = pairs.filter(([a, b]) => a.axis !== b.axis).flat();
  const oddness = (face: Face): number =>
    oddFaces.filter(({ element }) => element === face.element).length;
  return {
    pairings: pairs.map(([a, b]) => ({
      faces: [a, b],
      pass: (oddness(a) > oddness(b) ? b : a).axis,
    })),
    boundary: [...byVertices.values()].filter((faces) => faces.length === 1).flat(),
  };
}
