import { cc65Tools } from "../dialect/ca65/tools.ts";
import { gnuTools } from "../dialect/gas/tools.ts";
import type { Tool } from "../model/tool-call.ts";

const tools = [...cc65Tools, ...gnuTools];

/** The assembler, linker or driver of this name. */
export function toolNamed(program: string): Tool | undefined {
  return tools.find((tool) => tool.program.test(program));
}
