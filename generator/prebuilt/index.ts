/** Everything in `generated/`, by path. */
import { banks } from './banks.ts';
import { printBank, printInterpreter } from './print-bank.ts';

export const prebuiltFiles = (): Map<string, () => Promise<string>> =>
  new Map([
    ['interpreter.ts', printInterpreter],
    ...Object.entries(banks).map(
      ([name, ids]) => [`banks/${name}.ts`, () => printBank(ids)] as const,
    ),
  ]);
