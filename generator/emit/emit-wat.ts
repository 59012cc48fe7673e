/** The files of the target `wat`: the text, the binary and, for a plan, a loader that embeds it. */
import { codeletModule, planModule, wasmPlan } from '../../templates/plan.ts';
import { assemble, toHex } from '../targets/assemble.ts';
import { formatTypeScript } from '../targets/typescript-module.ts';
import { printWatFunction } from '../targets/wat.ts';
import { cpuPlan } from './cpu-plan.ts';
import { printHeader, withHeaderSection } from './header.ts';
import type { GeneratedFile, Header } from './header.ts';
import type { Request } from './request.ts';
import { straightLine } from './straight-line.ts';

const moduleFiles = (
  name: string,
  header: Header,
  text: string,
  binary: Uint8Array,
): GeneratedFile[] => [
  { name: `${name}.wat`, contents: `${printHeader(header, ';;')}\n${text}` },
  { name: `${name}.wasm`, contents: withHeaderSection(binary, header) },
];

export async function emitWat(request: Request): Promise<GeneratedFile[]> {
  const { name } = request;
  if (request.codelet) {
    const { header, kernel } = straightLine(request, 'wat');
    const text = codeletModule(kernel.name, 1, printWatFunction(kernel));
    return moduleFiles(name, header, text, await assemble(text));
  }
  const { header, kernels, frame } = cpuPlan(request, 'wat');
  const text = planModule(
    frame,
    kernels.map((kernel) => printWatFunction(kernel)),
  );
  const binary = await assemble(text);
  const loader = `${printHeader(header, '//')}\n\n${wasmPlan(frame, toHex(binary))}`;
  return [
    ...moduleFiles(name, header, text, binary),
    { name: `${name}-wasm.ts`, contents: await formatTypeScript(loader) },
  ];
}
