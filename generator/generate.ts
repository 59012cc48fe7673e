/** The generator's two jobs: printing a transform's files, and counting its arithmetic. */
import { buildCodelet } from './codelet.ts';
import { isStraightLine, lowerRequest } from './emit/cpu-plan.ts';
import { emitTypeScript } from './emit/emit-typescript.ts';
import { emitWat } from './emit/emit-wat.ts';
import type { Counts, GeneratedFile } from './emit/header.ts';
import { checkRequest, codeletOptions } from './emit/request.ts';
import type { GenerateOptions, Request, TargetName } from './emit/request.ts';

const emitters: Record<TargetName, (request: Request) => Promise<GeneratedFile[]>> = {
  ts: emitTypeScript,
  wat: emitWat,
};

/** The files that `fftsmith emit` would write. Nothing is written. */
export async function generate(options: GenerateOptions): Promise<GeneratedFile[]> {
  const request = checkRequest(options);
  const files: GeneratedFile[] = [];
  for (const target of request.targets) files.push(...(await emitters[target](request)));
  return files;
}

export interface Count extends Counts {
  readonly size: number | readonly number[];
  readonly algorithm: string;
}

/** The real arithmetic in one run of what `generate` gives for the first target. */
export function count(options: GenerateOptions): Count {
  const request = checkRequest(options);
  const { size, batch } = request.problem;
  const target = request.targets[0] === 'wat' ? 'wat' : 'ts';
  const { counts, algorithm } =
    isStraightLine(request, target) && batch === 1
      ? buildCodelet(codeletOptions(request))
      : lowerRequest(request, target).header;
  const { adds, muls, fmas } = counts;
  return { size: size.length === 1 ? size[0] : size, adds, muls, fmas, algorithm };
}
