/**
 * Cai and Chen's schedules, which spend transforms to save arrays. Only vx and vz are evolved: vy
 * follows from k·v = 0, except on the plane ky = 0, which is kept aside. The six products in v × ω
 * are formed one at a time, and each is added to the result before the next.
 */
import { Box, type Field, type Schedule } from './box.ts';
import { curl, projection, type Problem } from './solver.ts';

const [X, Y, Z] = [0, 1, 2];

interface State {
  readonly x: Field;
  readonly z: Field;
  /** vy at ky = 0. */
  readonly plane: Float64Array;
}

export function leanSchedule(arrays: 6 | 7, { highest, viscosity, flow }: Problem): Schedule {
  const box = new Box(highest);
  const { modes } = box;
  const row = modes.size + 2;
  /** The plane has one row for each kx. */
  const onPlane = (at: number): number => Math.floor(at / (row * modes.size)) * row + (at % row);
  const [now, midpoint] = [2, 2].map((count): State => {
    const [x, z] = box.allocate(count);
    return { x, z, plane: new Float64Array(modes.size * row) };
  });
  // y holds vy or a product, and omega one component of the vorticity.
  const [y, omega, spare] = box.allocate(arrays - 4);

  box.start(flow, [now.x, y, now.z]);
  modes.each((at, k) => k[Y] === 0 && now.plane.set(y.data.subarray(at, at + 2), onPlane(at)));

  function rebuildY({ x, z, plane }: State): void {
    const [vx, vy, vz] = [x.data, y.data.fill(0), z.data];
    modes.each((at, k) => {
      for (let i = at; i < at + 2; i++) {
        vy[i] = k[Y] === 0 ? plane[onPlane(i)] : -(k[X] * vx[i] + k[Z] * vz[i]) / k[Y];
      }
    });
  }

  function addViscosity(source: State, target: State, h: number): void {
    const [vx, vz, sumX, sumZ] = [source.x.data, source.z.data, target.x.data, target.z.data];
    modes.each((at, k, kSquared) => {
      const factor = -h * viscosity * kSquared;
      for (let i = at; i < at + 2; i++) {
        sumX[i] += factor * vx[i];
        sumZ[i] += factor * vz[i];
        if (k[Y] === 0) target.plane[onPlane(i)] += factor * source.plane[onPlane(i)];
      }
    });
  }

  /** Adds `factor` times the projection of the vector that has y's spectrum along `axis`. */
  function addProjected(target: State, axis: number, factor: number): void {
    const [term, sumX, sumZ] = [y.data, target.x.data, target.z.data];
    modes.each((at, k, kSquared) => {
      for (let i = at; i < at + 2; i++) {
        sumX[i] += factor * projection(X, axis, k, kSquared) * term[i];
        sumZ[i] += factor * projection(Z, axis, k, kSquared) * term[i];
        if (k[Y] === 0 && axis === Y) target.plane[onPlane(i)] += factor * term[i];
      }
    });
  }

  /** Adds h times the rate of change of `source` to `target`. y goes from the source's vy to the target's. */
  function stage(source: State, target: State, h: number): void {
    const { x, z } = source;
    let b = X;
    /** Puts ω_b on the grid. The velocity's other two components must be spectra. */
    const vorticity = (axis: number): void => {
      curl(modes, [x.data, y.data, z.data], (b = axis), omega.data);
      box.toGrid(omega);
    };
    /** Adds the term v_a ω_b, which points along the third axis. v_a must be on the grid. */
    const product = (a: number, field: Field): void => {
      const [v, w, result] = [field.data, omega.data, y.data];
      for (let i = 0; i < result.length; i++) result[i] = v[i] * w[i];
      box.toModes(y);
      addProjected(target, 3 - a - b, b === (a + 1) % 3 ? h : -h);
    };
    /** With six arrays, a component goes to the grid where it lies. With seven, a copy goes. */
    const onGrid = (field: Field): Field => {
      spare?.data.set(field.data);
      box.toGrid(spare ?? field);
      return spare ?? field;
    };

    addViscosity(source, target, h);

    vorticity(X);
    box.toGrid(y);
    product(Y, y);
    product(Z, onGrid(z));

    if (!spare) box.toModes(z);
    vorticity(Y);
    product(Z, spare ?? onGrid(z));
    product(X, onGrid(x));

    if (!spare) box.toModes(x, z);
    rebuildY(source);
    vorticity(Z);
    box.toGrid(y);
    product(Y, y);
    product(X, spare ?? onGrid(x));

    if (!spare) box.toModes(x);
    rebuildY(target);
  }

  return {
    box,
    modes,
    velocity: [now.x.data, y.data, now.z.data],
    step(dt) {
      midpoint.x.data.set(now.x.data);
      midpoint.z.data.set(now.z.data);
      midpoint.plane.set(now.plane);
      stage(now, midpoint, dt / 2);
      stage(midpoint, now, dt);
    },
    dispose: () => box.dispose(),
  };
}
