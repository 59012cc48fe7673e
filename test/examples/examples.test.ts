import { world } from 'fftsmith/mpi';
import { expect, test } from 'vitest';
import { exampleNames, loadExample } from '../../examples/shared/catalogue.ts';
import { agrees, check } from '../../examples/shared/frame.ts';
import { drawPicture } from '../../examples/shared/picture/picture.ts';

test('a check fails outside its tolerance, and when the run blew up', () => {
  const measured = [1.05, 0.8, NaN, Infinity];
  expect(measured.map((value) => agrees(check('', value, 1, 0.1)))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test.each(exampleNames)('the quick run of %s agrees with its known answers', async (name) => {
  const example = await loadExample(name);
  const { checks, panels } = await example.run({
    quick: true,
    comm: world(),
    stage: () => () => {},
  });
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter((each) => !agrees(each))).toEqual([]);
  expect(drawPicture(panels)).toContain(panels[0].title);
});
