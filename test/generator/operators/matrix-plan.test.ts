import { expect, test } from 'vitest';
import { matrixPlan } from '../../../generator/index.ts';

const matrix = [
  [1, 2],
  [0, -1],
  [3, 0.5],
];

test.for([
  ['f64', Float64Array],
  ['f32', Float32Array],
])('a loaded plan applies its matrix along an axis, in %s', async ([precision, Data]) => {
  const plan = await matrixPlan({ matrix, size: [2, 2], axes: [0], batch: 2, precision });
  expect(plan.run(Data.of(1, 2, 3, 4, 0, 1, 2, 2))).toEqual(
    Data.of(7, 10, -3, -4, 4.5, 8, 4, 5, -2, -2, 1, 4),
  );
  plan.dispose();
  expect(() => plan.run()).toThrow(/disposed/);
});

test('two plans of one spec share no memory', async () => {
  const [first, second] = await Promise.all([0, 1].map(() => matrixPlan({ matrix, size: 2 })));
  first.input.fill(1);
  second.input.fill(2);
  expect([...first.run(), ...second.run()]).toEqual([3, -1, 3.5, 6, -2, 7]);
});

test('a bad spec is refused', async () => {
  await expect(matrixPlan({ matrix, size: 5 })).rejects.toThrow(/5/);
  await expect(matrixPlan({ matrix, size: 2, codelet: true })).rejects.toThrow(/codelet/);
  await expect(matrixPlan({ size: 2 })).rejects.toThrow(/matrix/);
  await expect(matrixPlan()).rejects.toThrow(/spec of a matrix plan/);
});
