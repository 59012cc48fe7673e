/** Matrix-free spectral elements, on generated kernels. flow.ts and helmholtz.ts have the equations. */
import { check, type Check, type Context, type Example } from '../shared/frame.ts';
import { errorPanel } from '../shared/picture/convergence.ts';
import type { Panel } from '../shared/picture/panel.ts';
import { boxMesh, hexagonMesh, type Mesh } from './mesh.ts';
import { copiesPanel, wakePanel } from './panels.ts';
import { kovasznay, poissonError, type Wake } from './problems.ts';
import { createSpace } from './space.ts';

const cubeMesh = boxMesh([0, 0, 0], [1, 1, 1], [2, 2, 2]);

async function poissonErrors(
  context: Context,
  name: string,
  mesh: Mesh,
  degrees: number[],
): Promise<number[]> {
  const tick = context.stage(`Poisson's equation on the ${name}`, degrees.length);
  const errors: number[] = [];
  for (const degree of degrees) {
    const space = await createSpace(context.comm, mesh, degree);
    errors.push(poissonError(space));
    space.dispose();
    tick();
  }
  return errors;
}

/** Summing ones counts the copies of each node: 3 at the centre, and 2 along the three spokes. */
async function countCopies({ comm }: Context): Promise<{ checks: Check[]; panel: Panel }> {
  const degree = 6;
  const space = await createSpace(comm, hexagonMesh, degree);
  const fields = [...space.coordinates, space.sum(space.sample(() => 1))];
  const [x, y, copies] = fields.map((field) => space.comm.gather(field));
  space.dispose();
  const nodesWith = (count: number): number => copies.filter((n) => n === count).length / count;
  return {
    checks: [
      check('Hexagon, special nodes', space.specialNodes, 1, 0),
      check('Hexagon, nodes that sum to 3', nodesWith(3), 1, 0),
      check('Hexagon, nodes that sum to 2', nodesWith(2), 3 * degree, 0),
      check('Hexagon, nodes that sum to 1', nodesWith(1), 3 * degree ** 2, 0),
    ],
    panel: copiesPanel(x, y, copies),
  };
}

/** Exponential convergence: each error lies under 10^(offset − slope·degree). */
function falls(
  name: string,
  degrees: number[],
  errors: number[],
  [offset, slope]: number[],
): Check[] {
  return degrees.map((degree, i) =>
    check(`${name}, degree ${degree}`, errors[i], 0, 10 ** (offset - slope * degree)),
  );
}

export const example: Example = {
  summary: 'Matrix-free spectral elements on generated tensor-product kernels',

  async run(context) {
    const degrees = context.quick ? [6] : [4, 6, 8, 10, 12];
    const copies = await countCopies(context);
    const cube = await poissonErrors(context, 'cube', cubeMesh, degrees);
    const hexagon = await poissonErrors(context, 'hexagon', hexagonMesh, degrees);

    const wakeDegrees = context.quick ? [4, 6] : [4, 6, 8, 10];
    const wakes: Wake[] = [];
    for (const degree of wakeDegrees) wakes.push(await kovasznay(context, degree, wakes.at(-1)));
    const velocity = wakes.map((wake) => wake.velocityError);
    const pressure = wakes.map((wake) => wake.pressureError);

    return {
      checks: [
        ...copies.checks,
        ...falls('Poisson error, cube', degrees, cube, [0, 1]),
        ...falls('Poisson error, hexagon', degrees, hexagon, [1, 0.5]),
        ...falls('Kovasznay velocity error', wakeDegrees, velocity, [3, 1]),
        ...falls('Kovasznay pressure error', wakeDegrees, pressure, [3, 1]),
      ],
      panels: [
        wakePanel(wakes[wakes.length - 1].nodes),
        errorPanel('Its error on eight elements', wakeDegrees, { velocity, pressure }),
        copies.panel,
        errorPanel('Poisson’s equation', degrees, { cube, hexagon }),
      ],
    };
  },
};
