import { writeFile } from 'node:fs/promises';
import { countsPage } from './page.ts';

await writeFile(new URL('../../docs/counts.md', import.meta.url), await countsPage());
console.log('Wrote docs/counts.md.');
