import type { Tool, ToolCall } from "../../model/tool-call.ts";
import { Arguments, withExtension } from "../arguments.ts";

const CA65_VALUED =
  "-D -I -W -l -mm -o -t --bin-include-dir --color --cpu --create-dep --create-full-dep --feature " +
  "--include-dir --listing --list-bytes --memory-model --pagelength --target";
const LD65_VALUED =
  "-C -D -L -Ln -S -m -o -t -u --cfg-path --color --config --dbgfile --define --force-import --lib " +
  "--lib-path --mapfile --module-id --obj --obj-path --start-addr --target";
const CL65_VALUED =
  `${CA65_VALUED} -C -L -Ln -m -u -Wa -Wc -Wl --asm-args --asm-define --asm-include-dir --cc-args ` +
  "--cfg-path --config --force-import --ld-args --lib-path --mapfile --obj --obj-path --start-addr";
const ASSEMBLY = /\.(?:s|asm|a65)$/i;

function ca65(parameters: readonly string[]): ToolCall {
  const given = new Arguments(parameters, CA65_VALUED);
  const flags = {
    defines: given.defines("-D"),
    includeDirs: given.all("-I", "--include-dir"),
    binIncludeDirs: given.all("--bin-include-dir"),
    cpu: given.last("--cpu"),
    target: given.last("-t", "--target"),
    features: given.all("--feature").flatMap((names) => names.split(",")),
    autoImport: given.given("-U", "--auto-import").length > 0,
  };
  const [source = given.operands[0], ...rest] = given.operands.filter((each) =>
    /\.\w+$/.test(each),
  );
  const object = given.last("-o") ?? withExtension(source ?? "", ".o");
  return {
    modules: source
      ? [{ source, object, flags, syntax: "ca65", searchesCwd: "binIncludeDirs" }]
      : [],
    unsupported: [
      ...given.given("-i", "--ignore-case", "-s", "--smart", "-mm", "--memory-model"),
      ...given.operands.filter((each) => each !== source || rest.includes(each)),
    ],
  };
}

function ld65(parameters: readonly string[]): ToolCall {
  const given = new Arguments(parameters, LD65_VALUED);
  const target = given.last("-t", "--target");
  const isLibrary = (path: string): boolean => /\.(?:lib|a)$/.test(path);
  return {
    modules: [],
    link: {
      objects: [...given.operands.filter((path) => !isLibrary(path)), ...given.all("--obj")],
      output: given.last("-o") ?? "a.out",
      byProducts: given.all("-Ln", "-m", "--mapfile", "--dbgfile"),
      script: given.last("-C", "--config") ?? (target && `${target}.cfg`),
      startAddress: given.last("-S", "--start-addr"),
      defines: given.defines("-D", "--define"),
    },
    unsupported: [
      ...given.operands.filter(isLibrary),
      ...given.all("--lib"),
      ...given.given("-u", "--force-import"),
    ],
  };
}

/** The driver is read as the calls of ca65 and ld65 that it would make. */
function cl65(parameters: readonly string[]): ToolCall | undefined {
  const given = new Arguments(parameters, CL65_VALUED);
  if (given.given("-S", "-E").length > 0 || given.operands.length === 0) return undefined;
  const passed = (as: string, ...names: string[]): string[] =>
    given.all(as, ...names).flatMap((value) => [as, value]);
  const renamed = (as: string, name: string): string[] =>
    given.all(name).flatMap((value) => [as, value]);
  const listed = (...names: string[]): string[] =>
    given.all(...names).flatMap((list) => list.split(","));
  const target = ["-t", given.last("-t", "--target") ?? "c64"];
  const links = given.last("-c") === undefined;

  const calls = given.operands
    .filter((path) => ASSEMBLY.test(path))
    .map((source) =>
      ca65([
        ...target,
        ...["--cpu", "--feature", "--bin-include-dir"].flatMap((name) => passed(name)),
        ...renamed("-D", "--asm-define"),
        ...renamed("-I", "--asm-include-dir"),
        ...listed("-Wa", "--asm-args"),
        ...(links ? [] : passed("-o")),
        source,
      ]),
    );
  const linking = ld65([
    ...target,
    ...["-o", withExtension(given.operands[0], ""), ...passed("-o")],
    ...passed("-C", "--config"),
    ...passed("-u", "--force-import"),
    ...["--start-addr", "-Ln"].flatMap((name) => passed(name)),
    ...listed("-Wl", "--ld-args"),
    ...given.operands.map((path) => (ASSEMBLY.test(path) ? withExtension(path, ".o") : path)),
  ]);
  return {
    modules: calls.flatMap(({ modules }) => modules),
    link: links ? linking.link : undefined,
    unsupported: [...calls, linking].flatMap(({ unsupported }) => unsupported),
  };
}

export const cc65Tools: readonly Tool[] = [
  { program: /^ca65$/, read: ca65 },
  { program: /^ld65$/, read: ld65 },
  { program: /^cl65$/, read: cl65 },
];
