/** Draws the pipe's cross-section. */
import type { Panel } from '../shared/picture/panel.ts';
import type { Pipe } from './solver.ts';

/** u_z at z = 0, from the modes that `wanted` picks. */
export function drawSection(pipe: Pipe, title: string, wanted: (k: number) => boolean): Panel {
  const { r } = pipe.grid;
  const states = pipe.states.filter(({ mode }) => wanted(mode.k));
  function velocityAt(radius: number, angle: number): number {
    if (radius > 1) return NaN;
    const outer = Math.max(
      1,
      r.findIndex((node) => node >= radius),
    );
    const share = (radius - r[outer - 1]) / (r[outer] - r[outer - 1]);
    return states.reduce((sum, { mode: { m, k }, u: { parts } }) => {
      const at = (i: number): number => share * parts[2][i] + (1 - share) * parts[2][i - 2];
      const value = at(2 * outer) * Math.cos(m * angle) - at(2 * outer + 1) * Math.sin(m * angle);
      return sum + (k > 0 ? 2 : 1) * value;
    }, 0);
  }
  const axis = Array.from({ length: 200 }, (_, i) => (2 * i) / 199 - 1);
  const values = axis.flatMap((y) =>
    axis.map((x) => velocityAt(Math.hypot(x, y), Math.atan2(y, x))),
  );
  const colours = wanted(0) ? 'sequential' : 'diverging';
  return { kind: 'field', title, values, x: axis, y: axis, colours };
}
