import { type Config, parseConfig } from "../link/config.ts";
import { DiffminError } from "../../../source/diagnostic.ts";
import { SourceFile } from "../../../source/source-file.ts";
import { stockConfigs } from "./installation.ts";
import { AddressSize } from "./scope.ts";
import type { Workspace } from "./workspace.ts";

const FIRST_SEGMENTS = ["STARTUP", "LOWCODE", "ONCE", "CODE", "RODATA", "DATA"];
const STOCK_ZERO_PAGE_SIZE = 0x1f;

function routineTable(type: string, segment: string): string {
  const prefix = `__${type.toUpperCase()}`;
  const names = `label = ${prefix}_TABLE__, count = ${prefix}_COUNT__`;
  return `CONDES: type = ${type}, segment = ${segment}, ${names}`;
}

/** Agrees with cc65's config for no target, but takes any segment and has no limit on size. */
function defaultConfig({ sections }: Workspace): SourceFile {
  const isZeroPage = new Map(
    sections.map(({ segment, addressSize }) => [segment, addressSize === AddressSize.ZeroPage]),
  );
  const names = [...new Set([...FIRST_SEGMENTS, ...isZeroPage.keys()])];
  const rules = names
    .filter((name) => name !== "BSS" && name !== "NULL")
    .map((name) => `${name}: load = ${isZeroPage.get(name) ? "ZP, type = zp" : "MAIN"};`);
  const zeroPageSize = sections
    .filter(({ segment }) => isZeroPage.get(segment))
    .reduce((sum, { size }) => sum + size, 0);
  const isStock = zeroPageSize <= STOCK_ZERO_PAGE_SIZE;
  const text = `FEATURES {
STARTADDRESS: default = $1000;
${routineTable("constructor", "ONCE")};
${routineTable("destructor", "RODATA")};
${routineTable("interruptor", "RODATA")}, import = __CALLIRQ__;
}
SYMBOLS {
__STACKSIZE__: type = weak, value = $0800;
__STACKSTART__: type = weak, value = $8000;
__ZPSTART__: type = weak, value = $0080;
}
MEMORY {
ZP: file = "", define = yes, start = __ZPSTART__,
  size = ${isStock ? STOCK_ZERO_PAGE_SIZE : "$100 - __ZPSTART__"};
MAIN: start = %S, size = $7FFFFFFF;
}
SEGMENTS {
${rules.join("\n")}
BSS: load = MAIN, type = bss, define = yes;
}
`;
  return new SourceFile("(the default layout)", text);
}

/** The version's own config, else its target's, else one that lays the segments end to end. */
export function chooseConfig(workspace: Workspace): Config {
  const { spec, sources } = workspace;
  const { linkerScript, target = "none" } = spec;
  if (linkerScript === undefined && target === "none") return parseConfig(defaultConfig(workspace));

  const paths = linkerScript ? [linkerScript] : stockConfigs(`${target}.cfg`);
  for (const path of paths) {
    const file = sources.text(path);
    if (file) return parseConfig(file);
  }
  throw new DiffminError(
    linkerScript
      ? { message: `cannot find the linker config ${linkerScript}` }
      : {
          message: `cannot find cc65's config for the target "${target}"`,
          hint: "Install cc65 or set CC65_HOME, or give a config with -C.",
        },
  );
}
