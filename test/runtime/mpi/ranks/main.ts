import { world } from '../../../../runtime/mpi/index.ts';
import { cases, namesFor } from './cases.ts';

const comm = world();
if (comm.rank === 0) console.log(`ranks: ${comm.size}`);
for (const name of namesFor(process.argv[2])) {
  cases[name](comm);
  comm.barrier();
  if (comm.rank === 0) console.log(`passed: ${name}`);
}
