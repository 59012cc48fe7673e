/**
 * Direct stiffness summation. Every element keeps its own copy of the nodes on its faces, and each
 * copy must come to hold the sum of them all.
 *
 * Whole faces are exchanged and added, one direction at a time. On a regular mesh, d such passes
 * also complete the edges and corners. The few "special" nodes that they get wrong are found
 * beforehand, and summed by a global reduction.
 */
import type { Communicator } from 'fftsmith/mpi';
import { nodesOf, pairFaces, type Face } from './faces.ts';
import type { Mesh } from './mesh.ts';

export interface Summation {
  /** This rank's elements. A field holds their nodes, one element after another. */
  readonly elements: readonly number[];
  /** Replaces each copy of a node by the sum of its copies. */
  readonly sum: (field: Float64Array) => Float64Array;
  /** 0 on the boundary, and 1 elsewhere. */
  readonly interior: Float64Array;
  readonly specialNodes: number;
}

/** All the faces that go to one rank in a pass make one message. */
interface Link {
  readonly rank: number;
  readonly nodes: Int32Array;
  readonly send: Float64Array;
  readonly receive: Float64Array;
}

function firstPrimes(count: number): number[] {
  const primes: number[] = [];
  for (let n = 2; primes.length < count; n++) if (primes.every((p) => n % p)) primes.push(n);
  return primes;
}

export function createSummation(comm: Communicator, mesh: Mesh, points: number): Summation {
  const dimension = mesh.vertices[0].length;
  const nodesEach = points ** dimension;
  const ownerOf = (element: number): number =>
    Math.floor((element * comm.size) / mesh.elements.length);
  const elements = [...mesh.elements.keys()].filter((element) => ownerOf(element) === comm.rank);
  const length = elements.length * nodesEach;
  const isMine = (face: Face): boolean => ownerOf(face.element) === comm.rank;
  const localNodes = (face: Face): number[] =>
    nodesOf(face, points).map((node) => (face.element - elements[0]) * nodesEach + node);
  const { pairings, boundary } = pairFaces(mesh, points);

  const passes = Array.from({ length: dimension }, (_, pass) => {
    const pairs = pairings.filter((each) => each.pass === pass).map(({ faces }) => faces);
    const sides = pairs.flatMap(([a, b]) => [
      { own: a, other: b },
      { own: b, other: a },
    ]);
    const mine = sides.filter(({ own }) => isMine(own));
    const local = mine.filter(({ other }) => isMine(other));
    const ranks = new Set(mine.map(({ other }) => ownerOf(other.element)));
    const links = [...ranks]
      .filter((rank) => rank !== comm.rank)
      .map((rank): Link => {
        const facing = mine.filter(({ other }) => ownerOf(other.element) === rank);
        const nodes = Int32Array.from(facing.flatMap(({ own }) => localNodes(own)));
        const [send, receive] = [0, 1].map(() => new Float64Array(nodes.length));
        return { rank, nodes, send, receive };
      });
    const sources = Int32Array.from(local.flatMap(({ other }) => localNodes(other)));
    const targets = Int32Array.from(local.flatMap(({ own }) => localNodes(own)));
    return { links, sources, targets, carried: new Float64Array(sources.length) };
  });

  function exchangeFaces(field: Float64Array, combine: (a: number, b: number) => number): void {
    const pack = (nodes: Int32Array, values: Float64Array): void => {
      for (let i = 0; i < nodes.length; i++) values[i] = field[nodes[i]];
    };
    const merge = (nodes: Int32Array, values: Float64Array): void => {
      for (let i = 0; i < nodes.length; i++) field[nodes[i]] = combine(field[nodes[i]], values[i]);
    };
    for (const { links, sources, targets, carried } of passes) {
      pack(sources, carried);
      for (const { nodes, send } of links) pack(nodes, send);
      if (links.length > 0) {
        comm.exchange(
          links.map(({ rank, send, receive }) => ({ to: rank, send, from: rank, receive })),
        );
      }
      merge(targets, carried);
      for (const { nodes, receive } of links) merge(nodes, receive);
    }
  }

  // Name each node after its first copy, by spreading the least number until nothing changes.
  const first = (elements[0] ?? 0) * nodesEach;
  const names = Float64Array.from({ length }, (_, i) => first + i);
  for (let changed = 1; changed > 0;) {
    const before = names.slice();
    exchangeFaces(names, Math.min);
    changed = comm.reduce(Number(names.some((name, i) => name !== before[i])));
  }

  // Give a node's copies distinct primes, and multiply. Only a right exchange gives their product.
  const primes = firstPrimes(mesh.elements.length);
  const allNames = comm.gather(names);
  const copies = new Int32Array(allNames.length);
  const products = new Float64Array(allNames.length).fill(1);
  const allPrimes = allNames.map((name) => primes[copies[name]++]);
  allNames.forEach((name, i) => (products[name] *= allPrimes[i]));
  const trial = allPrimes.slice(first, first + length);
  exchangeFaces(trial, (a, b) => a * b);
  const special = [...new Set(comm.gather(names.filter((name, i) => trial[i] !== products[name])))];
  const specialCopies = [...names.keys()]
    .map((node) => ({ node, slot: special.indexOf(names[node]) }))
    .filter(({ slot }) => slot >= 0);

  const add = (a: number, b: number): number => a + b;
  const partial = new Float64Array(special.length);
  function sum(field: Float64Array): Float64Array {
    partial.fill(0);
    for (const { node, slot } of specialCopies) partial[slot] += field[node];
    const totals = special.length > 0 ? comm.reduce(partial) : partial;
    exchangeFaces(field, add);
    for (const { node, slot } of specialCopies) field[node] = totals[slot];
    return field;
  }

  const onBoundary = new Float64Array(length);
  for (const node of boundary.filter(isMine).flatMap(localNodes)) onBoundary[node] = 1;
  const interior = sum(onBoundary).map((faces) => Number(faces === 0));
  return { elements, sum, interior, specialNodes: special.length };
}
