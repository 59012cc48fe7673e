export function drawCharts(_: unknown): void {}
