/** Draws lines and dots, with their legend above them. */
import { scaleLinear, scaleLog } from 'd3-scale';
import { schemeTableau10 } from 'd3-scale-chromatic';
import { drawAxes, extent, pixel, text, type Area, type Scale } from './axes.ts';
import type { ChartPanel } from './panel.ts';

function fit(values: number[], logarithmic: boolean | undefined, range: number[]): Scale {
  return logarithmic
    ? scaleLog(extent(values.filter((value) => value > 0)), range)
    : scaleLinear(extent(values), range);
}

function drawMarks(points: number[][], colour: string, dots: boolean | undefined): string {
  const places = points.map((point) => point.map(pixel).join(' '));
  const path = dots ? places.map((place) => `M${place}h0.1`).join('') : `M${places.join('L')}`;
  const pen = `stroke="${colour}" stroke-width="${dots ? 6 : 1.8}" stroke-linecap="round"`;
  return `<path d="${path}" fill="none" ${pen}/>`;
}

export function drawChart(panel: ChartPanel, area: Area): string[] {
  const all = (axis: 'x' | 'y'): number[] => panel.series.flatMap((s) => Array.from(s[axis]));
  const legendHeight = 14 * Math.ceil(panel.series.length / 2);
  const x = fit(all('x'), panel.logX, [8, area.width - 8]);
  const y = fit(all('y'), panel.logY, [area.height - 8, legendHeight + 14]);
  const marks = panel.series.flatMap((series, index) => {
    const colour = schemeTableau10[index % schemeTableau10.length];
    const points = Array.from(series.x, (value, i) => [x(value), y(series.y[i])]);
    const left = 10 + ((index % 2) * area.width) / 2;
    const top = 12 + 14 * Math.floor(index / 2);
    const sample = (series.dots ? [6] : [0, 12]).map((offset) => [left + offset, top]);
    const shown = points.filter((point) => point.every(Number.isFinite));
    return [
      drawMarks(shown, colour, series.dots),
      drawMarks(sample, colour, series.dots),
      text(left + 17, top + 4, series.label),
    ];
  });
  return [...marks, ...drawAxes(panel, x, y, area)];
}
