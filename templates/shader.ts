/** The frame of every shader: its bindings, and how a kernel's tasks and lines map onto them. */

/** `tileLength` is WGSL for the numbers in workgroup memory, a multiple of 32. */
export const shaderFrame = (
  tileLength: string,
): string => `@group(0) @binding(0) var<storage, read> input: array<f32>;
@group(0) @binding(1) var<storage, read_write> output: array<f32>;
@group(0) @binding(2) var<storage, read_write> scratch: array<f32>;
@group(0) @binding(3) var<storage, read> tables: array<f32>;
var<workgroup> tile: array<f32, ${tileLength}>;

// Number i of a line is at offset + strides . digits + (i / 2) pairStride + (i % 2) partStride.
struct View { offset: i32, strides: vec4i, pairStride: i32, partStride: i32, isTile: bool }
struct Line { start: i32, pairStride: i32, partStride: i32, bankMask: i32 }
// The invocations that share some lines. A line's number has four digits, with these extents.
struct Group { worker: i32, workers: i32, firstLine: i32, lines: i32, extents: vec4i, tileStride: i32 }
// Neighbouring items take a run of lines before they move along them, so they touch neighbouring
// memory. Of a long line, whose parts the middle digits number, only those below partLimit are taken.
struct Sharing { run: i32, partLimit: i32 }
struct Task { exists: bool, index: i32, digits: vec4i, tileStart: i32 }

const tileView = View(0, vec4i(), 2, 1, true);

// Each workgroup owns some lines. Or, with lines = 0, they all share all lines.
fn groupOf(local: u32, id: vec3u, grid: vec3u, size: i32, lines: i32, extents: vec4i, tileStride: i32) -> Group {
  let number = i32(id.y * grid.x + id.x);
  if (lines > 0) { return Group(i32(local), size, number * lines, lines, extents, tileStride); }
  let all = extents.x * extents.y * extents.z * extents.w;
  return Group(number * size + i32(local), i32(grid.x * grid.y) * size, 0, all, extents, 0);
}

fn taskOf(group: Group, sharing: Sharing, item: i32, count: i32) -> Task {
  let run = sharing.run;
  let line = item / (run * count) * run + item % run;
  let e = group.extents;
  let above = vec4i(group.firstLine + line) / vec4i(1, e.x, e.x * e.y, e.x * e.y * e.z);
  let digits = vec4i(above.xyz % e.xyz, above.w);
  let exists = (digits.w < e.w) & (digits.y + digits.z < sharing.partLimit);
  return Task(exists, item / run % count, digits, line * group.tileStride);
}

fn lineOf(view: View, task: Task) -> Line {
  let start = select(view.offset + dot(view.strides, task.digits), task.tileStart, view.isTile);
  return Line(start, view.pairStride, view.partStride, select(0, 31, view.isTile));
}

// In the tile, each row of 32 banks is permuted, so that no stride of a power of two stays in one bank.
fn at(line: Line, index: i32) -> i32 {
  let place = line.start + (index >> 1) * line.pairStride + (index & 1) * line.partStride;
  return place ^ (((place >> 5) ^ (place >> 10)) & line.bankMask);
}
`;

export interface EntryFrame {
  readonly name: string;
  readonly workgroupSize: string | number;
  readonly linesInGroup: string | number;
  readonly extents: readonly (string | number)[];
  readonly tileStride: string | number;
}

/** An entry point, up to its first step. */
export const entryOpening = (
  entry: EntryFrame,
): string => `@compute @workgroup_size(${entry.workgroupSize})
fn ${entry.name}(
  @builtin(local_invocation_index) local: u32,
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) grid: vec3u,
) {
  let group = groupOf(local, id, grid, ${entry.workgroupSize}, ${entry.linesInGroup}, vec4i(${entry.extents.join(', ')}), ${entry.tileStride});
`;
