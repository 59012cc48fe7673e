/** A chart of errors against the polynomial degree, where exponential convergence is a line. */
import type { Panel } from './panel.ts';

export function errorPanel(
  title: string,
  degrees: number[],
  errors: Record<string, number[]>,
): Panel {
  const series = Object.entries(errors).map(([label, y]) => ({ label, x: degrees, y, dots: true }));
  return { kind: 'chart', title, xLabel: 'degree', yLabel: 'largest error', logY: true, series };
}
