/**
 * Factoring. A sum may be computed at any scale, so long as its users divide that scale out again.
 * This pass gives each sum the scale that leaves the fewest multiplications around it. That turns
 * c·x + c·y into c·(x + y), and c·(a·x + b·y) into (ca)·x + (cb)·y.
 */
import type { Operation } from '../graph/builder.ts';
import { type Constant, isUnit, magnitudeKey, ONE, product, quotient } from '../graph/constant.ts';
import { forEachTerm, isDoubling, type Network, rebuild, unchanged } from '../graph/network.ts';
import { add, scaled } from '../graph/real.ts';

/** The current weight of each use of each node. */
type Uses = Map<number, { readonly user?: Operation; weight: Constant }[]>;

function multiplications(weights: readonly Constant[]): number {
  const others = weights.filter((weight) => !isUnit(weight));
  return others.length < 2 ? others.length : new Set(others.map(magnitudeKey)).size;
}

/** Finds the best scale for one sum, and moves the weights around it to match. */
function improve(operation: Operation, uses: Uses): Constant | undefined {
  const after = uses.get(operation.id) ?? [];
  const operands = [operation.left, operation.right].map((term) => {
    const siblings = uses.get(term.node.id) ?? [];
    return { siblings, own: siblings.filter((use) => use.user === operation) };
  });
  const before = operands.flatMap(({ own }) => own);
  if (before.every(({ weight }) => isUnit(weight))) return undefined;

  const cost = (scale: Constant): number =>
    multiplications(after.map(({ weight }) => quotient(weight, scale))) +
    operands.reduce((count, { siblings, own }) => {
      const weights = siblings.map((u) => (u === own[0] ? product(u.weight, scale) : u.weight));
      return count + multiplications(weights);
    }, 0);

  let [best, lowest] = [ONE, cost(ONE)];
  const scales = [...before.map(({ weight }) => quotient(ONE, weight)), after[0].weight];
  for (const scale of scales.filter((s) => !isUnit(s))) {
    const count = cost(scale);
    if (count < lowest) [best, lowest] = [scale, count];
  }
  if (best === ONE) return undefined;
  for (const use of before) use.weight = product(use.weight, best);
  for (const use of after) use.weight = quotient(use.weight, best);
  return best;
}

export function rescale(network: Network): Network {
  const uses: Uses = new Map();
  forEachTerm(network, (term, user) => {
    const list = uses.get(term.node.id) ?? [];
    list.push({ user, weight: term.coefficient });
    uses.set(term.node.id, list);
  });
  const scales = new Map<Operation, Constant>();
  for (const operation of network.operations) {
    const scale = operation.op === 'sum' && !isDoubling(operation) && improve(operation, uses);
    if (scale) scales.set(operation, scale);
  }
  if (scales.size === 0) return network;
  return rebuild(network, (operation, translate) => {
    const scale = scales.get(operation);
    if (!scale) return unchanged(operation, translate);
    const [left, right] = [operation.left, operation.right].map((t) => scaled(translate(t), scale));
    return scaled(add(left, right), quotient(ONE, scale));
  });
}
