import assert from 'node:assert/strict';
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
};
