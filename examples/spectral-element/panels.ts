/** The picture. */
import type { Panel } from '../shared/picture/panel.ts';

/** The nodes of a box mesh also make a plain grid. */
export function wakePanel([xs, ys, u]: readonly Float64Array[]): Panel {
  const rounded = (value: number): number => Math.round(value * 1e6) / 1e6;
  const [x, y] = [xs, ys].map((all) => [...new Set(all.map(rounded))].sort((a, b) => a - b));
  const values = new Float64Array(x.length * y.length);
  u.forEach((value, node) => {
    values[y.indexOf(rounded(ys[node])) * x.length + x.indexOf(rounded(xs[node]))] = value;
  });
  const title = 'Kovasznay flow at Re = 40: u';
  return { kind: 'field', title, xLabel: 'x', yLabel: 'y', x, y, values };
}

export function copiesPanel(x: Float64Array, y: Float64Array, copies: Float64Array): Panel {
  return {
    kind: 'chart',
    title: 'The hexagon’s nodes, after summing ones',
    xLabel: 'x',
    yLabel: 'y',
    series: ['1', '2', '3, the special node'].map((label, i) => {
      const chosen = (all: Float64Array): Float64Array => all.filter((_, n) => copies[n] === i + 1);
      return { label, x: chosen(x), y: chosen(y), dots: true };
    }),
  };
}
