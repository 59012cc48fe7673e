/** Draws a field as an embedded PNG, beside its scale of colours. */
import { rgb } from 'd3-color';
import { scaleLinear } from 'd3-scale';
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import { drawAxes, extent, shortNumber, text, type Area } from './axes.ts';
import type { FieldPanel } from './panel.ts';

/** Few enough that the bands read as contours, and compress well. Odd, so that zero has one. */
const bands = 41;
const blank = bands;

function palette(colours: FieldPanel['colours']): number[][] {
  const ramp = Array.from({ length: bands }, (_, band) => {
    const share = band / (bands - 1);
    const colour = colours === 'diverging' ? interpolateRdBu(1 - share) : interpolateViridis(share);
    const { r, g, b } = rgb(colour);
    return [r, g, b];
  });
  return [...ramp, [255, 255, 255]];
}

/** `shareAt` gives each pixel's place on the scale of colours, from 0 to 1. */
function image(
  { width, height }: Area,
  colours: FieldPanel['colours'],
  shareAt: (column: number, row: number) => number,
): string {
  const data = Uint8Array.from({ length: width * height }, (_, i) => {
    const share = shareAt(i % width, Math.floor(i / width));
    return Number.isFinite(share) ? Math.round(share * (bands - 1)) : blank;
  });
  const png = encode({ width, height, data, channels: 1, palette: palette(colours) });
  const address = `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
  return `<image width="${width}" height="${height}" href="${address}"/>`;
}

/** For each pixel along an axis, the fractional index of the grid there. */
function gridIndices(grid: number[], pixels: number, place: (pixel: number) => number): number[] {
  const index = scaleLinear(grid, [...grid.keys()]);
  return Array.from({ length: pixels }, (_, pixel) => index(place(pixel + 0.5)));
}

function bilinear({ values, x }: FieldPanel, column: number, row: number): number {
  const mix = (index: number, at: (whole: number) => number): number =>
    at(Math.floor(index)) * (1 - (index % 1)) + at(Math.ceil(index)) * (index % 1);
  return mix(row, (j) => mix(column, (i) => values[j * x.length + i]));
}

export function drawField(panel: FieldPanel, room: Area): string[] {
  const area = { width: room.width - 60, height: room.height };
  const [xs, ys] = [Array.from(panel.x), Array.from(panel.y)];
  const x = scaleLinear(extent(xs), [0, area.width]);
  const y = scaleLinear(extent(ys), [area.height, 0]);
  const columns = gridIndices(xs, area.width, x.invert);
  const rows = gridIndices(ys, area.height, y.invert);

  const [least, most] = extent(Array.from(panel.values));
  const reach = Math.max(-least, most);
  const [low, high] = panel.colours === 'diverging' ? [-reach, reach] : [least, most];
  const share = scaleLinear([low, high], [0, 1]);
  const label = (value: number): string =>
    shortNumber(Math.abs(value) < 1e-3 * reach ? 0 : Number(value.toPrecision(3)));
  return [
    image(area, panel.colours, (i, j) => share(bilinear(panel, columns[i], rows[j]))),
    ...drawAxes(panel, x, y, area),
    `<g transform="translate(${area.width + 8})">`,
    image({ width: 10, height: area.height }, panel.colours, (_, j) => 1 - j / area.height),
    text(14, 8, label(high)),
    text(14, area.height, label(low)),
    '</g>',
  ];
}
