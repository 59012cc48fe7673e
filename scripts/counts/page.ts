/** The page that sets our operation counts beside the published ones. */
import { format } from 'prettier';
import { type PublishedCount, type Table, TABLES } from './tables.ts';

const compare = (ours: number, theirs: number): string[] => [
  `${theirs}`,
  ours < theirs ? `**${ours}** ▼` : ours > theirs ? `${ours} ▲` : `${ours}`,
];

function row(table: Table, size: string, theirs: PublishedCount): string[] {
  const { counts, algorithm } = table.count(Number(size));
  const { adds, muls, fmas } = counts;
  const figures =
    typeof theirs === 'number'
      ? compare(adds + muls + fmas, theirs)
      : [...compare(adds, theirs.adds), ...compare(muls, theirs.muls)];
  return [size, ...figures, algorithm];
}

function section(table: Table): string {
  const rows = Object.entries(table.published).map(([size, theirs]) => row(table, size, theirs));
  const figures =
    rows[0].length === 4
      ? ['Published', 'Ours']
      : ['Published additions', 'Ours', 'Published products', 'Ours'];
  const lines = [
    ['N', ...figures, 'Algorithm'],
    ['--:', ...figures.map(() => '--:'), '--'],
    ...rows,
  ];
  const marked = (mark: string): number =>
    rows.filter((cells) => cells.join().includes(mark)).length;
  return `## ${table.title}

${table.source}

Ours: \`fftsmith count ${table.command}\`. Of ${rows.length} sizes, we are lower at ${marked('▼')} and higher at ${marked('▲') || 'none'}.

${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`;
}

export function countsPage(): Promise<string> {
  const text = `<!-- Written by \`npm run counts\`. Do not edit. -->

# Operation counts

Real operations in our kernels, beside the lowest published figures. Ours are counted from the graph
that is printed, after it has been checked against the transform's definition. ▼ marks where we are
lower. As in the sources, a subtraction is an addition, a change of sign is free, and a fused
multiply-add is one operation. [Algorithms](algorithms.md) describes the search.

${TABLES.map(section).join('\n\n')}
`;
  return format(text, { parser: 'markdown' });
}
