import assert from 'node:assert/strict';
import { mpiPoissonPlan } from '../../../../runtime/mpi/index.ts';
import { poissonPlan } from '../../../../runtime/spectral/poisson.ts';
import { checkPlan, runOnce, trafficOf } from './harness.ts';

const pencilsOf = (size) => ({ 4: [2, 2], 8: [4, 2] })[size] ?? [size];

const options = {
  make: mpiPoissonPlan,
  expected: ({ size, boundary, extent, batch }, x) =>
    runOnce(poissonPlan({ size, boundary, extent, batch }), x),
};

export const poissonCases = {
  'Poisson solutions match the serial ones, with uneven and empty shares'(comm) {
    const grid = pencilsOf(comm.size);
    const walls = ['dirichlet', 'periodic', 'neumann-dirichlet'];
    checkPlan(comm, { size: [7, 9, 5], boundary: walls, extent: [1, 2, 3], grid }, options);
    checkPlan(comm, { size: [6, 5, 11], boundary: 'periodic', grid, inPlace: true }, options);
    checkPlan(comm, { size: [3, 2], boundary: 'neumann', batch: 2 }, options);
    checkPlan(comm, { size: [3, 10, 9, 2], boundary: 'neumann', grid: [1, comm.size] }, options);
  },

  'the Poisson solver has the error of Table 4, and exchanges in pairs'(comm) {
    const [n, grid] = [32, pencilsOf(comm.size)];
    const boundary = ['neumann', 'neumann', 'dirichlet'];
    const p = mpiPoissonPlan(comm, { size: [n, n, n], boundary, grid, inPlace: true });
    const { start, localShape } = p.inputLayout;
    const exact = p.input.map((_, i) => {
      const local = [Math.floor(i / n / localShape[1]), Math.floor(i / n) % localShape[1], i % n];
      const [x, y, z] = local.map((at, axis) => (Math.PI * (start[axis] + at + 0.5)) / n);
      return Math.cos(x) * Math.cos(2 * y) * Math.sin(3 * z);
    });
    p.input.set(exact.map((u) => -14 * Math.PI ** 2 * u));
    const traffic = trafficOf(comm, () => p.run());
    const squares = comm.reduce(exact.reduce((sum, u, i) => sum + (p.output[i] - u) ** 2, 0));
    assert(Math.abs(Math.sqrt(squares / n ** 3) / 1.993809e-3 - 1) < 1e-5);
    assert.equal(p.input, p.output);
    const messages = grid.reduce((total, count) => total + 2 * (count - 1), 0);
    assert.deepEqual([traffic.allToAlls, traffic.messages], [0, messages]);
    p.dispose();
  },
};
