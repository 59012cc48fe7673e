/** What we do with the channel: follow a tiny wave, and audit the energy of a strong disturbance. */
import { addScaled, sample, type Complex } from '../shared/complex.ts';
import { leadingMode, RateMeter } from '../shared/eigenmode.ts';
import { growthRate } from '../shared/measure.ts';
import { Channel, type ChannelSpec, type Mode } from './solver.ts';

/** A stored mode with α > 0 stands for its conjugate too. */
const copies = (mode: Mode): number => (mode.alpha > 0 ? 2 : 1);

function energy(channel: Channel, modes: readonly Mode[]): number {
  let sum = 0;
  for (const mode of modes) {
    for (const f of channel.velocity(mode)) sum += (copies(mode) * channel.grid.meanSquare(f)) / 2;
  }
  return sum;
}

/** The work of the pressure gradient, less the dissipation. */
function power(channel: Channel): number {
  const { grid, modes, spec } = channel;
  const slope = new Float64Array(2 * grid.y.length);
  let sum = grid.meanWeights.reduce((work, w, i) => work + 2 * w * modes[0].eta.value[2 * i], 0);
  for (const mode of modes) {
    for (const f of channel.velocity(mode)) {
      const across = grid.meanSquare(grid.differentiate(f, slope));
      sum -= copies(mode) * (across + mode.k2 * grid.meanSquare(f));
    }
  }
  return sum / spec.reynolds;
}

export interface Wave {
  /** v goes as exp(iα(x − ct)). */
  readonly speed: Complex;
  readonly energyGrowth: number;
  readonly meter: RateMeter;
  readonly y: readonly number[];
  /** At the end, in units of the first amplitude. */
  readonly u: Float64Array;
}

/** Seeds the longest wave with its Orr–Sommerfeld eigenfunction. It is oblique if z is 1. */
export async function followWave(
  spec: ChannelSpec,
  z: 0 | 1,
  steps: number,
  tick: () => void,
): Promise<Wave> {
  const amplitude = 1e-6;
  const probe = new Channel({ ...spec, top: [1, z] });
  const eigenfunction = await leadingMode(probe.grid.y.length, 500 / spec.dt, (v) => {
    probe.mode(1, z).v.value.set(v);
    probe.step();
    return probe.mode(1, z).v.value;
  });
  probe.dispose();

  const channel = new Channel(spec);
  const wave = channel.mode(1, z);
  const meter = new RateMeter(addScaled(wave.v.value, eigenfunction, amplitude));
  const before = energy(channel, channel.modes.slice(1));
  for (let step = 1; step <= steps; step++) {
    channel.step();
    meter.record(step * spec.dt, wave.v.value);
    tick();
  }
  const energyGrowth = growthRate(before, energy(channel, channel.modes.slice(1)), steps * spec.dt);
  const u = channel.velocity(wave)[0].map((value) => value / amplitude);
  channel.dispose();
  const [growth, frequency] = meter.rate;
  const speed = [-frequency / wave.alpha, growth / wave.alpha] as const;
  return { speed, energyGrowth, meter, y: channel.grid.y, u };
}

/**
 * The change in energy of a strong three-dimensional flow, over the work done less the dissipation.
 * It is 1 only if the nonlinear terms, which move far more energy than that, make and lose none.
 */
export function auditEnergy(spec: ChannelSpec, steps: number, tick: () => void): number {
  const channel = new Channel(spec);
  const { y } = channel.grid;
  const waves = [channel.mode(1, 0), channel.mode(1, 1), channel.mode(1, -1), channel.mode(2, 1)];
  waves.forEach(({ v, eta }, i) => {
    const bump = (power: number, tilt: number): Float64Array =>
      sample(y, (at) => 0.05 * (1 - at ** 2) ** power * (1 + tilt * at));
    addScaled(addScaled(v.value, bump(4, i - 1), 1), bump(4, 2 - i), 0, 1);
    addScaled(eta.value, bump(3, 2 * i - 3), Math.cos(i), Math.sin(i));
  });
  const before = energy(channel, channel.modes);
  let supplied = (power(channel) * spec.dt) / 2;
  for (let step = 1; step <= steps; step++) {
    channel.step();
    supplied += power(channel) * spec.dt * (step < steps ? 1 : 0.5);
    tick();
  }
  const gained = energy(channel, channel.modes) - before;
  channel.dispose();
  return gained / supplied;
}
