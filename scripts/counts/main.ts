import { writeFile } from 'node:fs/promises';
import { countsPage, pageUrl } from './page.ts';

await writeFile(pageUrl, await countsPage());
console.log('Wrote docs/counts.md.');
