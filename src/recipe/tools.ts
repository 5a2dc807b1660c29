import { dialects } from "../dialect/registry.ts";
import type { Tool } from "../model/tool-call.ts";

/** The assembler, linker or driver of this name. */
export function toolNamed(program: string): Tool | undefined {
  return dialects.flatMap(({ tools = [] }) => tools).find((tool) => tool.program.test(program));
}
