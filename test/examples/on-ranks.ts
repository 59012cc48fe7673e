/** Run by mpirun: the checks that set a flow on several ranks against the same flow on one. */
import { world } from 'fftsmith/mpi';
import { ranksAgree } from '../../examples/gravity-current/known-answers.ts';
import { combine } from '../../examples/shared/frame.ts';
import { compareSolvers } from '../../examples/turbulence/known-answers.ts';

const context = { quick: true, comm: world(), stage: () => () => {} };
const { checks } = combine([compareSolvers(context), ranksAgree(context)]);
if (context.comm.rank === 0) console.log(JSON.stringify(checks));
