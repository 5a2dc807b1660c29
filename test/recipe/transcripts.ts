import { passageOf } from "../../src/recipe/command.ts";
import { Reading } from "../../src/recipe/reading.ts";
import { Trace } from "../../src/recipe/trace.ts";
import type { FileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";

/** A recipe, and the calls of `tool` that the real bash or GNU make makes for `command`. */
export interface Transcript {
  readonly files: Record<string, string>;
  readonly command: string;
  readonly calls: string[];
}

const FILES = { "src/a.s": "", "src/b.s": "", "src/sub/c.s": "", VERSION: "7\n" };

const script = (text: string, calls: string[], more = {}): Transcript => ({
  files: { ...FILES, "build.sh": text, ...more },
  command: "bash build.sh pal",
  calls,
});
const make = (text: string, calls: string[], goals = "", more = {}): Transcript => ({
  files: { ...FILES, Makefile: text, ...more },
  command: `make ${goals}`,
  calls,
});

export const transcripts: Record<string, Transcript> = {
  "nested loops": script("for a in 1 2; do for b in x y; do tool $a$b; done; done", [
    "1x",
    "1y",
    "2x",
    "2y",
  ]),
  "break and continue": script(
    "for a in 1 2 3 4; do [ $a = 1 ] && continue; [ $a -gt 2 ] && break; tool $a; done; tool end",
    ["2", "end"],
  ),
  quoting: script(`F="-a  -b"; tool $F "$F" '$F' \\$F a"b c"d ""`, ["-a|-b|-a  -b|$F|$F|ab cd|"]),
  "patterns and trimming": script(
    'for f in src/*.s src/*/*.s; do n=${f##*/}; tool "${f%.s}.o" ${n%%.*} ${f#src/} ${f//s/S}; done',
    ["src/a.o|a|a.s|Src/a.S", "src/b.o|b|b.s|Src/b.S", "src/sub/c.o|c|sub/c.s|Src/Sub/c.S"],
  ),
  defaults: script('E=; tool ${1:-us} ${2:-eu} ${E:-x} "${E-y}" ${1:+set}', ["pal|eu|x||set"]),
  conditions: script(
    'if [ "$1" = us ]; then tool us; elif [[ $1 == p* && -f VERSION ]]; then tool pal; else tool no; fi\n[ -d gone ] || tool gone\nif ! test -z "$2"; then tool two; fi',
    ["pal", "gone"],
  ),
  case: script('case "$1" in\n us) tool 1;;\n (eu|pal) tool 2 ;;\n *) tool 3\nesac', ["2"]),
  functions: script(
    'one() {\n tool "$@" $#; return; tool no\n}\nfunction two { one $2 $1; }\ntwo a b; tool $1',
    ["b|a|2", "pal"],
  ),
  substitutions: script(
    "tool $(basename src/a.s .s) `dirname src/sub/c.s` $(cat VERSION) $((16 + 2*0x400 - 1))",
    ["a|src/sub|7|2063"],
  ),
  arrays: script('A=(a b); A+=(c); tool "${A[@]}" bank{0,1}.s', ["a|b|c|bank0.s|bank1.s"]),
  "other scripts": script(
    "export A=1; B=2; C=3 sh src/inner.sh x; . ./settings.sh; tool $D; (cd src; tool *.s; exit); tool VERS*",
    ["1||3|x", "4", "a.s|b.s", "VERSION"],
    { "src/inner.sh": 'tool "$A" "$B" $C $1; exit; tool no', "settings.sh": "D=4" },
  ),
  "comments and documents": script(
    "cat >/dev/null <<E # tool no\ntool no\nE\ntool a#b \\\n c # d",
    ["a#b|c"],
  ),

  flavours: make(
    "A = 1\nS := $(A)\nR = $(A)\nS += $(A)\nR += $(A)\nA = 2\nA ?= 3\nall: ; tool $(S) $(R)\n",
    ["1|1|2|2"],
  ),
  conditionals: make(
    'V ?= us\nifeq ($(V),us)\nF = 1\nelse ifeq "$(V)" "eu"\n ifdef NO\nF = 2\n else\nF = 3\n endif\nelse\nF = 4\nendif\nall:\nifneq ($(F),1)\n\ttool $(F)\nendif\n\ttool end\n',
    ["3", "end"],
    "V=eu",
  ),
  override: make("A = 1\nA += 2\noverride B += 3\nall: ; tool $(A) $(B)\n", ["x|y|3"], "A=x B=y"),
  "variables of a target": make(
    "F = -g\npal: F += -p\nb.o: F += -b\n%.o: G = o\nus pal: a.o b.o\n\ttool $@ $(G)\n%.o: src/%.s\n\ttool $< $(F) $(G)\n",
    ["src/a.s|-g|-p|o", "src/b.s|-g|-p|-b|o", "pal"],
    "pal",
  ),
  wildcards: make(
    "S := $(wildcard $(addsuffix *.s,src/ $(wildcard src/*/)) gone.s)\nall: $(S:src/%.s=o/%.o) | dir\n\t@tool $^\ndir: ;\no/%.o: src/%.s\n\t-tool $(@D) $(<F) $*\n",
    ["o|a.s|a", "o|b.s|b", "o/sub|c.s|sub/c", "o/a.o|o/b.o|o/sub/c.o"],
  ),
  "the pattern rule that can be met": make(
    "all: a.bin\n%.bin: %.png\n\ttool png\n%.bin: %.mid\n\ttool $<\n%.mid: src/%.s\n\ttool $<\n",
    ["src/a.s", "a.mid"],
  ),
  "vpath and suffix rules": make("vpath %.s src src/sub\nall: a.o c.o\n.s.o:\n\ttool $< $@\n", [
    "src/a.s|a.o",
    "src/sub/c.s|c.o",
  ]),
  "the built-in rule": make("AS = tool\nASFLAGS = -g\nall: src/a.o\n", ["-g|-o|src/a.o|src/a.s"]),
  templates: make(
    "all: us eu\ndefine RULE\n$(1): F := $(2)\n$(1):\n\ttool $$@ $$(F)\nendef\n$(foreach v,us eu,$(eval $(call RULE,$(v),$(words a $(filter eu,$(v))))))\n",
    ["us|1", "eu|2"],
  ),
  "functions of make": make(
    "all: ; tool $(sort b a b) $(or ,x) $(and a,) $(if $(findstring b,abc),y,$(error no)) $(lastword 1 2) $(dir a) $(shell echo 1 | cat)\n",
    ["a|b|x|y|2|./|1"],
  ),
  "make within make": make(
    "export A = 1\nB = 2\n.DEFAULT_GOAL := all\nno: ; tool no\nall:\n\tfor d in src; do $(MAKE) -j2 -C $$d goal C=3; done\n",
    ["1|3|4|goal"],
    "D=4",
    {
      "src/Makefile": "include *.mk\n",
      "src/x.mk": "no:\ngoal: ; tool $(A) $(B) $(C) $(D) $(MAKECMDGOALS)\n",
    },
  ),
  "a second expansion": make(".SECONDEXPANSION:\na_in = src/a.s\na: $$($$@_in) ; tool $^\n", [
    "src/a.s",
  ]),
  "Windows line ends": { ...make("A = 1 \\\r\n 2\r\nall: ; tool $(A)\n", ["1|2"]) },
};

/** The calls of `tool` that reading finds. */
export function callsRead(fileSystem: FileSystem, folder: string, command: string) {
  const sources = new Sources(fileSystem).with(
    new Map([[`${folder}/command`, Buffer.from(command)]]),
  );
  const { commands } = new Trace(new Reading(sources)).script(
    passageOf(sources.text(`${folder}/command`)),
    folder,
    ["sh"],
  );
  return commands
    .filter(({ words }) => words[0] === "tool")
    .map(({ words }) => words.slice(1).join("|"));
}
