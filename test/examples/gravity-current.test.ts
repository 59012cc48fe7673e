import { world } from 'fftsmith/mpi';
import { expect, test } from 'vitest';
import { Boussinesq } from '../../examples/gravity-current/boussinesq.ts';
import { createSlabs } from '../../examples/gravity-current/slabs.ts';
import { largestDifference } from '../../examples/shared/measure.ts';

const { PI, sin, cos } = Math;

// The known answers are linear or keep energy, so none of them would see a wrong term in u·∇u.
test.each(['convective', 'divergence'])('advection in the %s form is u·∇ of each field', (form) => {
  const start = {
    u: (x, y, z) => z * sin(x) + cos(y),
    v: (x, y, z) => z * sin(y) + sin(x),
    w: (x, y, z) => (-z * z * (cos(x) + cos(y))) / 2,
    density: (x, y, z) => z * cos(x + y),
  };
  const slabs = createSlabs(world(), { points: [8, 6, 9], lengths: [2 * PI, 2 * PI] });
  const flow = new Boussinesq(slabs, { reynolds: 1, peclet: 1, coriolis: 0 }, start);
  const advected = flow.advection(form);
  Object.values(start).forEach((field, i) => {
    const expected = slabs.sample((...at) => {
      const velocity = [start.u, start.v, start.w].map((component) => component(...at));
      const after = (time) => field(...at.map((place, axis) => place + time * velocity[axis]));
      return (after(1e-5) - after(-1e-5)) / 2e-5;
    });
    expect(largestDifference(slabs.toGrid(advected[i]), expected)).toBeLessThan(1e-8);
  });
  slabs.dispose();
});
