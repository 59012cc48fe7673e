/** Benchmark results as Markdown tables. */

export function formatTime(nanoseconds: number): string {
  const [value, unit] =
    nanoseconds < 1e3
      ? [nanoseconds, 'ns']
      : nanoseconds < 1e6
        ? [nanoseconds / 1e3, 'µs']
        : [nanoseconds / 1e6, 'ms'];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

export const formatRatio = (ratio: number): string => `${ratio.toFixed(2)}×`;

/** The first row is the heading. */
export function printTable(title: string, rows: readonly (readonly (string | number)[])[]): void {
  const widths = rows[0].map((_, column) =>
    Math.max(4, ...rows.map((row) => `${row[column]}`.length)),
  );
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells.map((cell, column) => `${cell}`.padStart(widths[column])).join(' | ')} |`;
  const rule = widths.map((width) => `${'-'.repeat(width - 1)}:`);
  console.log(`\n### ${title}\n\n${[rows[0], rule, ...rows.slice(1)].map(line).join('\n')}`);
}

export function checkAnswer(what: string, error: number, bound: number): void {
  if (!(error <= bound)) throw new Error(`${what} is wrong: its relative error is ${error}.`);
}
