import assert from 'node:assert/strict';
import { layout, redistribution } from '../../../../runtime/mpi/index.ts';
import { trafficOf } from './harness.ts';

const range = (count) => [...Array(count).keys()];
const counting = (length) => Float64Array.from({ length }, (_, i) => i + 0.5);

export const messageCases = {
  'reductions, broadcasts and gathers'(comm) {
    const { rank, size } = comm;
    assert.equal(comm.reduce(rank + 1), (size * (size + 1)) / 2);
    assert.equal(comm.reduce(2, 'product'), 2 ** size);
    assert.deepEqual(comm.reduce(Int32Array.of(rank, -rank), 'max'), Int32Array.of(size - 1, 0));
    assert.deepEqual(comm.reduce(Float32Array.of(rank + 1), 'min'), Float32Array.of(1));
    assert.deepEqual(comm.reduce(new Float64Array(0)), new Float64Array(0));
    assert.deepEqual([...comm.broadcast(Uint8Array.of(rank), size - 1)], [size - 1]);
    assert.deepEqual([...comm.gather(rank)], range(size));
    assert.deepEqual(
      [...comm.gather(new Float32Array(rank).fill(rank))],
      range(size).flatMap((other) => Array(other).fill(other)),
    );
  },

  'neighbours on a ring and on a line'(comm) {
    const { rank, size } = comm;
    const [left, right] = [(rank + size - 1) % size, (rank + 1) % size];
    // Long enough that a blocking send would deadlock.
    const filled = (value) => new Float64Array(20_000).fill(value);
    const [fromLeft, fromRight] = [filled(NaN), filled(NaN)];
    const traffic = trafficOf(comm, () =>
      comm.exchange([
        { to: right, send: filled(rank + 0.25), from: left, receive: fromLeft },
        { to: left, send: filled(rank - 0.25), from: right, receive: fromRight },
      ]),
    );
    assert.deepEqual([fromLeft.at(-1), fromRight.at(-1)], [left + 0.25, right - 0.25]);
    assert.equal(traffic.bytes, size > 1 ? 320_000 : 0);
    const receive = Int32Array.of(-1);
    const [to, from] = [rank + 1 < size ? right : undefined, rank > 0 ? left : undefined];
    comm.exchange([{ to, send: Int32Array.of(rank), from, receive }]);
    assert.equal(receive[0], rank - 1);
    assert.throws(
      () => comm.exchange([{ to: right, send: Float64Array.of(1), from: left, receive: fromLeft }]),
      /sent 1 numbers, but the array to receive them holds 20000/,
    );
  },

  'sub-communicators'(comm) {
    const { rank, size } = comm;
    const half = comm.split(rank % 2, -rank);
    const peers = range(size).filter((other) => other % 2 === rank % 2);
    assert.deepEqual([...half.gather(rank)], peers.reverse());
    assert.equal(peers[half.rank], rank);
    half.dispose();
    assert.throws(() => half.barrier(), /disposed/);
    const width = size % 2 === 0 ? 2 : 1;
    const [column, row] = comm.grid([size / width, width]);
    assert.deepEqual([column.rank, row.rank], [Math.floor(rank / width), rank % width]);
    assert.deepEqual([column.size, row.reduce(1)], [size / width, width]);
  },

  'redistribution is exact, with empty shares and reordered axes'(comm) {
    const { size } = comm;
    const array = { shape: [5, 2, 7], complex: true, batch: 2 };
    const whole = counting(5 * 2 * 7 * 4);
    const pencils = size % 2 === 0 ? [size / 2, 1, 2] : [1, 1, size];
    const layouts = [
      { grid: [size] },
      { grid: [1, size] },
      { grid: pencils },
      { grid: [1, size], order: [1, 2, 0] },
    ].map((spec) => layout(comm, { ...array, ...spec }));
    layouts.forEach((from, i) => {
      const to = layouts[(i + 1) % layouts.length];
      const [there, back] = [redistribution(from, to), redistribution(to, from)];
      const part = from.take(whole);
      const moved = there.run(part);
      assert.deepEqual(moved, to.take(whole));
      assert.deepEqual(to.gather(moved), whole);
      assert.deepEqual(back.run(moved), part);
      assert.deepEqual(there.run(Float32Array.from(part)), Float32Array.from(moved));
      there.dispose();
      back.dispose();
    });
    const { start, localShape, length, take } = layouts[3];
    // Point (1, start, 3) of the first array, with axis 0 fastest.
    if (length > 0) assert.equal(take(whole)[2 * (3 * 5 + 1)], 2 * (14 + start[1] * 7 + 3) + 0.5);
    assert.equal(length, 4 * 35 * localShape[1]);
  },
};
