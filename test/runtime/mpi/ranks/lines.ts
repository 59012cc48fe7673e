import assert from 'node:assert/strict';
import { compareMethods, mpiPlan } from '../../../../runtime/mpi/index.ts';
import { checkPlan } from './harness.ts';

export const lineCases = {
  'the exact FFT of a line sends 3m(1 − 1/p) values'(comm) {
    const size = 9216;
    const { traffic } = checkPlan(comm, { kind: 'fft', size });
    assert.equal(traffic.allToAlls, comm.size > 1 ? 3 : 0);
    assert.equal(traffic.bytes / 16, (3 * size * (comm.size - 1)) / comm.size ** 2);
  },

  'lines of any size and Fourier kind'(comm) {
    checkPlan(comm, { kind: 'fft', size: 1 });
    checkPlan(comm, { kind: 'ifft', size: 7 * 11 * 13, batch: 2, norm: 'ortho' });
    checkPlan(comm, { kind: 'rfft', size: 35, batch: 2 });
    for (const size of [2, 35, 50]) checkPlan(comm, { kind: 'irfft', size, batch: 2 });
    checkPlan(comm, { kind: 'fft', size: 1031, batch: 2 });
    checkPlan(comm, { kind: 'ifft', size: 2 * 1031, precision: 'f32' }, { bound: 1e-6 });
  },

  'the low-rank FFT meets its tolerance, with the ranks of Table 2'(comm) {
    const { size: p } = comm;
    const table = { 2: [271, 278, 284], 4: [78, 84, 89], 8: [28, 32, 36] }[p];
    const size = table ? 1024 : 9 * 35;
    [1e-5, 1e-8, 1e-11].forEach((tolerance, i) => {
      const spec = { kind: i === 2 ? 'ifft' : 'fft', size, method: 'low-rank', tolerance };
      const { traffic } = checkPlan(comm, spec, { bound: tolerance });
      if (table) assert.equal(traffic.bytes / 16, (p - 1) * table[i]);
      assert.equal(traffic.allToAlls, Math.min(1, p - 1));
    });
  },

  'the multipole FFT meets its tolerance, with the traffic of the model'(comm) {
    const { size: ranks } = comm;
    const [size, tolerance] = [ranks === 3 ? 9 * 5 * 512 : 32768, 3e-13];
    const spec = { kind: 'fft', size, method: 'multipole', tolerance };
    const { traffic } = checkPlan(comm, spec, { bound: tolerance });
    if (ranks === 1) return;
    const link = { bytesPerSecond: 1e6, flopsPerSecond: 1e9 };
    const [{ method, bytes, messages }] = compareMethods({ size, ranks, tolerance, link });
    assert.deepEqual([method, traffic], ['multipole', { bytes, messages, allToAlls: 1 }]);
    // Equation 15, against 18,432 for the exact FFT.
    if (ranks === 4) assert(traffic.bytes / 16 <= 7461, `sent ${traffic.bytes / 16}`);
  },

  'approximations of inverses, in f32 and in JavaScript'(comm) {
    for (const method of ['multipole', 'low-rank']) {
      const spec = { kind: 'ifft', size: 12 * comm.size ** 2, method, tolerance: 1e-5 };
      checkPlan(comm, { ...spec, precision: 'f32' }, { bound: 1e-5 });
      checkPlan(comm, { ...spec, backend: 'js', norm: 'ortho' }, { bound: 1e-5 });
    }
  },

  'the model chooses by the link'(comm) {
    const methodAt = (bytesPerSecond) => {
      const link = { bytesPerSecond, flopsPerSecond: 1e9 };
      const p = mpiPlan(comm, { kind: 'fft', size: 9 * 4096, tolerance: 1e-6, link });
      p.dispose();
      return p.method;
    };
    assert.equal(methodAt(1e10), 'exact');
    assert.equal(methodAt(1e7), comm.size > 1 ? 'multipole' : 'exact');
    if (comm.size === 1) return;
    const spec = { kind: 'fft', size: 1001, method: 'multipole', tolerance: 1e-6 };
    assert.throws(() => mpiPlan(comm, spec), /must be a multiple of/);
    assert.throws(() => mpiPlan(comm, { kind: 'dct2', size: 8 }), /Gather it/);
  },
};
