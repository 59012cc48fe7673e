/** `npm run example [name...]`: runs worked examples, or lists them. */
import { join } from 'node:path';
import { Argument, program } from 'commander';
import { exampleNames, loadExample } from './shared/catalogue.ts';
import { preparePlace } from './shared/picture/file.ts';
import { report } from './shared/report.ts';

program
  .name('npm run example --')
  .description('Runs worked examples against their known answers. With no name, lists them.')
  .addArgument(new Argument('[names...]', 'the examples to run').choices([...exampleNames, 'all']))
  .option('--quick', 'run a smaller problem, as npm test does', false)
  .option('--out <folder>', 'where to write <name>.svg', join('examples', 'output'))
  .parse();

const { quick, out } = program.opts<{ quick: boolean; out: string }>();

if (program.args.length === 0) {
  console.log('Run one with: npm run example <name>\n');
  for (const name of exampleNames) {
    console.log(`  ${name.padEnd(18)}${(await loadExample(name)).summary}`);
  }
}

const names = program.args.includes('all') ? exampleNames : program.args;
const pictureOf = (name: string): string => join(out, `${name}.svg`);

// Before any run, so that a bad folder costs no waiting.
for (const path of names.map(pictureOf)) {
  try {
    preparePlace(path);
  } catch (error) {
    program.error(`Cannot write ${path}: ${(error as Error).message}. Choose another --out.`);
  }
}

for (const name of names) {
  if (!(await report(await loadExample(name), quick, pictureOf(name)))) {
    console.error(`${name} disagrees with its known answers.`);
    process.exitCode = 1;
  }
}
