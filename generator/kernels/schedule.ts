/**
 * Orders a kernel's statements so that few values are live. Inlined graphs keep their own order;
 * around them, loads come at first use and stores as soon as their value is ready. Every load of
 * data still precedes the stores written after it, so a kernel may work in place.
 */
import { allStatements, operandsOf } from './form.ts';
import type { Statement, Store, Value } from './form.ts';

const isLoad = ({ op }: Value): boolean => op === 'load' || op === 'loadSplat';
const readsData = (value: Value): boolean =>
  isLoad(value) && !value.operands[0].type.origin?.readOnly;

/** How often each value is read, counting only reads that lead to a store or a call. */
function countUses(body: readonly Statement[]): Map<Value, number> {
  const uses = new Map<Value, number>();
  const pending = [...allStatements(body)]
    .filter(({ kind }) => kind !== 'define')
    .flatMap(operandsOf);
  for (let value = pending.pop(); value; value = pending.pop()) {
    if (!uses.has(value)) pending.push(...value.operands);
    uses.set(value, (uses.get(value) ?? 0) + 1);
  }
  return uses;
}

export function scheduleKernel(
  statements: readonly Statement[],
  pinned: ReadonlySet<Value>,
): Statement[] {
  const uses = countUses(statements);
  const placed = new Set<Value>();
  const isTrivial = ({ op, operands }: Value): boolean =>
    op === 'variable' || op === 'constant' || (op === 'offset' && operands[1].op === 'constant');

  /** A run of statements with no loop, no call and no load of data after a store. */
  function scheduleRun(values: readonly Value[], stores: readonly Store[]): Statement[] {
    const result: Statement[] = [];
    const place = (value: Value): void => {
      if (placed.has(value)) return;
      placed.add(value);
      value.operands.forEach(place);
      if (!isTrivial(value)) result.push({ kind: 'define', value });
    };
    const readyAfter = new Map<Value, Value | undefined>();
    const latest = (operands: readonly Value[]): Value | undefined =>
      operands
        .map((operand) => readyAfter.get(operand))
        .reduce((a, b) => ((b?.id ?? -1) > (a?.id ?? -1) ? b : a), undefined);
    for (const value of values) {
      readyAfter.set(value, pinned.has(value) ? value : latest(value.operands));
    }
    const waiting = new Map<Value | undefined, Store[]>();
    for (const store of stores) {
      const key = latest(operandsOf(store));
      waiting.set(key, [...(waiting.get(key) ?? []), store]);
    }
    const dataLoads = values.filter(readsData);
    for (const value of [undefined, ...values.filter((candidate) => pinned.has(candidate))]) {
      if (value) place(value);
      for (const store of waiting.get(value) ?? []) {
        operandsOf(store).forEach(place);
        dataLoads.splice(0).forEach(place);
        result.push(store);
      }
    }
    values.forEach(place);
    return result;
  }

  function scheduleBlock(block: readonly Statement[], readAfter: readonly Value[]): Statement[] {
    const runs: Statement[][] = [];
    const values: Value[] = [];
    const stores: Store[] = [];
    const endRun = (): number => runs.push(scheduleRun(values.splice(0), stores.splice(0)));
    for (const statement of block) {
      if (statement.kind === 'define') {
        if (!uses.has(statement.value)) continue;
        if (stores.length > 0 && readsData(statement.value)) endRun();
        values.push(statement.value);
      } else if (statement.kind === 'store') stores.push(statement);
      else {
        endRun();
        if (statement.kind === 'call') runs.push([statement]);
        else {
          const { counter, cursors, carried, body } = statement;
          runs.push([
            {
              ...statement,
              counter: counter && uses.has(counter) ? counter : undefined,
              cursors: cursors.filter(({ variable }) => uses.has(variable)),
              body: scheduleBlock(
                body,
                carried.map(({ next }) => next),
              ),
            },
          ]);
        }
      }
    }
    endRun();
    return inlineSingleUses(runs.flat(), readAfter);
  }

  /** Shortens the text: arithmetic that is read once, nearby, is printed where it is read. */
  function inlineSingleUses(block: Statement[], readAfter: readonly Value[]): Statement[] {
    const readHere = new Set(block.filter(({ kind }) => kind !== 'loop').flatMap(operandsOf));
    const depths = new Map<Value, number>();
    return block.filter((statement) => {
      if (statement.kind !== 'define') return true;
      const { value } = statement;
      const depth = 1 + Math.max(0, ...value.operands.map((operand) => depths.get(operand) ?? 0));
      const isFree = uses.get(value) === 1 && readHere.has(value) && !readAfter.includes(value);
      if (!isFree || isLoad(value) || value.op === 'offset' || depth > 2) return true;
      depths.set(value, depth);
      return false;
    });
  }

  return scheduleBlock(statements, []);
}
