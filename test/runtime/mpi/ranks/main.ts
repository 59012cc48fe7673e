import { world } from '../../../../runtime/mpi/index.ts';
import { cases } from './cases.ts';

const comm = world();
if (comm.rank === 0) console.log(`ranks: ${comm.size}`);
for (const [name, run] of Object.entries(cases)) {
  run(comm);
  comm.barrier();
  if (comm.rank === 0) console.log(`passed: ${name}`);
}
