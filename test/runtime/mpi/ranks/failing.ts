/** Rank 1 fails as the argument says, while the others wait for it. */
import { layout } from '../../../../runtime/mpi/layout.ts';
import { world } from '../../../../runtime/mpi/world.ts';

const comm = world();
const [how] = process.argv.slice(2);
const { gather, length } = layout(comm, { shape: [6] });
comm.barrier();
if (comm.rank === 1) {
  if (how === 'is killed') process.kill(process.pid, 'SIGKILL');
  if (how === 'throws') throw new Error('A fault in the program.');
  if (how === 'returns') process.exit(0);
}
gather(new Float64Array(length));
console.log('finished');
