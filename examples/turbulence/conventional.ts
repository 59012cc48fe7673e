/** The usual schedule: all of v and ω on the grid at once, in twelve arrays. */
import { Box, type Schedule } from './box.ts';
import { axes, curl, projection, type Problem } from './solver.ts';

export function conventionalSchedule({ highest, viscosity, flow }: Problem): Schedule {
  const box = new Box(highest);
  const { modes } = box;
  const [now, midpoint, v, omega] = [3, 3, 3, 3].map((count) => box.allocate(count));
  const [velocity, halfway, cross] = [now, midpoint, omega].map((fields) =>
    fields.map(({ data }) => data),
  );
  box.start(flow, now);

  /** Overwrites ω with v × ω. */
  function crossProduct(): void {
    const [vx, vy, vz] = v.map(({ data }) => data);
    const [x, y, z] = cross;
    for (let i = 0; i < x.length; i++) {
      const first = vy[i] * z[i] - vz[i] * y[i];
      const second = vz[i] * x[i] - vx[i] * z[i];
      z[i] = vx[i] * y[i] - vy[i] * x[i];
      y[i] = second;
      x[i] = first;
    }
  }

  /** Adds h times the rate of change of `source` to `target`. */
  function stage(source: Float64Array[], target: Float64Array[], h: number): void {
    for (const axis of axes) {
      v[axis].data.set(source[axis]);
      curl(modes, source, axis, omega[axis].data);
    }
    box.toGrid(...v, ...omega);
    crossProduct();
    box.toModes(...omega);
    modes.each((at, k, kSquared) => {
      for (let part = at; part < at + 2; part++) {
        for (let i = 0; i < 3; i++) {
          let rate = -viscosity * kSquared * source[i][part];
          for (let j = 0; j < 3; j++) rate += projection(i, j, k, kSquared) * cross[j][part];
          target[i][part] += h * rate;
        }
      }
    });
  }

  return {
    box,
    modes,
    velocity,
    step(dt) {
      for (const axis of axes) halfway[axis].set(velocity[axis]);
      stage(velocity, halfway, dt / 2);
      stage(halfway, velocity, dt);
    },
    dispose: () => box.dispose(),
  };
}
