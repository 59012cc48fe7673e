/** The picture. */
import type { Panel } from '../shared/picture/panel.ts';
import { knownSpeed, type Growth } from './instability.ts';
import { exactStartUp } from './laminar.ts';

const thinned = (list: ArrayLike<number>, keep: number): number[] =>
  Array.from(list).filter((_, i) => i % keep === 0);

export function wavePanel(y: Float64Array, { u }: Growth): Panel {
  const x = Array.from({ length: 65 }, (_, i) => (2 * Math.PI * i) / 64);
  const values = [...y.keys()].flatMap((j) =>
    x.map((at) => 2 * (u[2 * j] * Math.cos(at) - u[2 * j + 1] * Math.sin(at))),
  );
  const title = 'The unstable wave: u less the mean flow';
  return { kind: 'field', title, xLabel: 'x', yLabel: 'y', x, y, values, colours: 'diverging' };
}

export function growthPanel({ meter }: Growth): Panel {
  const [x, y] = [thinned(meter.times, 33), thinned(meter.amplitudes, 33)];
  return {
    kind: 'chart',
    title: 'Its growth over one period, at Re = 7500',
    xLabel: 't',
    yLabel: 'amplitude',
    series: [
      { label: 'Orr–Sommerfeld', x, y: x.map((time) => Math.exp(knownSpeed[1] * time)) },
      { label: 'measured', x, y, dots: true },
    ],
  };
}

export function startUpPanel(y: Float64Array, times: number[], profiles: Float64Array[]): Panel {
  return {
    kind: 'chart',
    title: 'Poiseuille flow from rest',
    xLabel: 'y',
    yLabel: 'u',
    series: times.flatMap((time, i) => [
      { label: `exact, νt = ${time}`, x: y, y: y.map((height) => exactStartUp(height, time)) },
      { label: 'measured', x: thinned(y, 6), y: thinned(profiles[i], 6), dots: true },
    ]),
  };
}
