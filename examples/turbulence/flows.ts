/** The flows that the checks start from. */
import { axes, type Flow } from './solver.ts';

const { sin, cos, exp } = Math;

export const taylorGreen: Flow = (x, y, z) => [
  sin(x) * cos(y) * cos(z),
  -cos(x) * sin(y) * cos(z),
  0,
];

/** The mean of ω² in the inviscid Taylor–Green vortex, with an error of order t⁶. */
export const taylorGreenSeries = (t: number): number =>
  3 / 4 + (5 * t ** 2) / 64 + (25 * t ** 4) / 4224;

/** An exact solution that lies wholly on the plane ky = 0. */
export function travellingWave(viscosity: number, t: number): Flow {
  return (x) => [1, exp(-viscosity * t) * sin(x - t), 0];
}

/** Waves of scattered directions and phases, up to the highest wavenumber, so that aliases would show. */
export function scatteredWaves(highest: number): Flow {
  const waves = Array.from({ length: 12 }, (_, wave) => {
    const k = axes.map((axis) => Math.round(highest * sin((wave + 1) ** 2 * (axis + 1))));
    const [a, b, c] = axes.map((axis) => cos(7 * wave + 3 * axis) / (4 * highest));
    // At right angles to k, for no divergence.
    return { k, amplitude: [b * k[2] - c * k[1], c * k[0] - a * k[2], a * k[1] - b * k[0]] };
  });
  return (x, y, z) => {
    const velocity = [0, 0, 0];
    waves.forEach(({ k, amplitude }, phase) => {
      const height = cos(k[0] * x + k[1] * y + k[2] * z + phase);
      for (const axis of axes) velocity[axis] += amplitude[axis] * height;
    });
    return velocity;
  };
}
