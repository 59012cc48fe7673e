import assert from 'node:assert/strict';
import { referenceDft } from '../../../../scripts/support/reference.ts';
import { checkPlan } from './harness.ts';

const pencilsOf = (size) => ({ 4: [2, 2], 8: [2, 4], 12: [3, 4] })[size] ?? [1, size];

export const gridCases = {
  '42×127×256, real, on pencils'(comm) {
    const spec = { kind: 'rfft', size: [42, 127, 256], grid: pencilsOf(comm.size) };
    const { traffic } = checkPlan(comm, { ...spec, transposed: true });
    assert.equal(traffic.allToAlls, spec.grid.filter((count) => count > 1).length);
  },

  '16×17×18×19, complex, with one exchange for each axis of the grid'(comm) {
    const grid = { 4: [2, 2], 8: [2, 2, 2] }[comm.size] ?? [comm.size];
    const spec = { kind: 'fft', size: [16, 17, 18, 19], grid, transposed: true };
    const { plan, traffic } = checkPlan(comm, spec);
    assert.equal(traffic.allToAlls, comm.size > 1 ? grid.length : 0);
    assert.deepEqual(plan.outputLayout.grid.slice(0, grid.length + 1), [1, ...grid]);
    assert.equal(
      traffic.messages,
      grid.reduce((total, count) => total + count - 1, 0),
    );
  },

  'a small array against the definition'(comm) {
    const expected = (spec, x) => referenceDft(x, { shape: spec.size });
    checkPlan(comm, { kind: 'fft', size: [5, 6, 7] }, { bound: 1e-15, expected });
  },

  'every Fourier kind, transposed or not, with empty shares'(comm) {
    for (const kind of ['fft', 'ifft', 'rfft', 'irfft']) {
      checkPlan(comm, { kind, size: [2, 3], transposed: true });
      checkPlan(comm, { kind, size: [3, 1, 6], grid: pencilsOf(comm.size), norm: 'ortho' });
    }
  },

  'any grid, axes, batch, precision and back end'(comm) {
    const { size } = comm;
    const full = size === 8 ? [2, 2, 2] : [1, 1, size];
    checkPlan(comm, { kind: 'rfft', size: [6, 5, 9], grid: full, batch: 3 });
    checkPlan(comm, { kind: 'irfft', size: [6, 5, 9], grid: full, axes: [2, 0], transposed: true });
    checkPlan(comm, { kind: 'ifft', size: [9, 10], backend: 'js', norm: 'forward' });
    checkPlan(comm, { kind: 'rfft', size: [12, 9, 20], precision: 'f32' }, { bound: 5e-7 });
    const { traffic } = checkPlan(comm, {
      kind: 'rfft',
      size: [9, 4, 4],
      grid: [size],
      axes: [1, 2],
    });
    assert.equal(traffic.bytes, 0);
  },
};
