import { lineText } from "../../../src/model/lookup.ts";
import { Kind } from "../../../src/model/program.ts";
import { assemble, type Files } from "../../support/ca65.ts";

const files: Files = {
  "main.s": `.import Shared
Value = 1
Top: nop ; top
@loop: nop ; in loop
  nop ; mid loop
  bne @loop
  nop ; after loop
.proc Outer
  Value = 2
  nop ; outer
  .scope Inner
    Deep: nop ; inner
  .endscope
  .scope
    Hidden: nop ; anonymous
  .endscope
.endproc
  nop ; end
`,
  "other.s": ".export Shared\nShared: nop\nPrivate: nop ; other\n",
};

const program = assemble(files);
const lines = Array.from({ length: program.lines.count }, (_, line) => line);
const lineOf = (comment: string) =>
  lines.findIndex((line) => lineText(program, line).endsWith(`; ${comment}`));

/** The files with a line of text put before each of these lines. */
function withLines(additions: [number, string][]) {
  const result = { "main.s": "", "other.s": "" };
  for (const line of lines) {
    const name = program.lines.file[line] === 0 ? "main.s" : "other.s";
    for (const [at, text] of additions) if (at === line) result[name] += `${text}\n`;
    result[name] += `${lineText(program, line)}\n`;
  }
  return result;
}

/** Lines where an added line is read as their operands are. */
const plainLines = lines.filter(
  (line) => program.lines.kind[line] === Kind.Instruction && !/:/.test(lineText(program, line)),
);

test.each([
  ["Top", "inner", "Top"],
  ["Value", "end", "Value"],
  ["Value", "inner", "::Value"],
  ["Deep", "outer", undefined],
  ["Deep", "anonymous", "Inner::Deep"],
  ["Deep", "end", "Outer::Inner::Deep"],
  ["Hidden", "end", undefined],
  ["@loop", "top", "@loop"],
  ["@loop", "end", undefined],
  ["Shared", "inner", "Shared"],
  ["Private", "top", undefined],
  ["Top", "other", undefined],
])("%s is spelt from the line '%s' as %s", (name, from, spelling) => {
  const symbol = program.symbols.findIndex((each) => each.name === name);
  expect(program.scoping.spell(symbol, lineOf(from))).toBe(spelling);
});

test.each([
  ["New", "after loop", "inner", { definition: "New", use: "New" }],
  ["New", "in loop", "top", { definition: "New", use: "New" }],
  ["New", "mid loop", "after loop", { definition: "@New", use: "@New" }],
  ["New", "mid loop", "end", undefined],
  ["loop", "mid loop", "in loop", undefined],
  ["New", "outer", "end", { definition: "New", use: "Outer::New" }],
  ["New", "outer", "top", undefined],
  ["New", "anonymous", "end", undefined],
  ["New", "top", "other", undefined],
  ["Top", "outer", "outer", undefined],
  ["lda", "end", "end", undefined],
])("a label %s at '%s', used at '%s', is %j", (name, at, from, label) => {
  expect(program.scoping.newLabel(name, lineOf(at), lineOf(from))).toEqual(label);
});

test("every spelling that is offered means its symbol", () => {
  const additions = plainLines.flatMap((line) =>
    program.symbols.flatMap(({ value }, symbol): [number, string][] => {
      const spelling = program.scoping.spell(symbol, line);
      return spelling ? [[line, `.assert ${spelling} = ${value}, error`]] : [];
    }),
  );
  expect(additions.length).toBeGreaterThan(20);
  expect(assemble(withLines(additions)).image).toEqual(program.image);
});

test("every new label that is offered can be defined and used, and changes nothing else", () => {
  const offers = lines.flatMap((at) =>
    plainLines.map((from) => ({ at, from, label: program.scoping.newLabel("New", at, from) })),
  );
  const granted = offers.filter(({ label }) => label);
  expect(granted.length).toBeGreaterThan(20);
  for (const { at, from, label } of granted) {
    const use = `.assert ${label!.use} = ${0x1000 + program.lines.offset[at]}, error`;
    const edited = withLines([
      [at, `${label!.definition}:`],
      [from, use],
    ]);
    expect(assemble(edited).image).toEqual(program.image);
  }
});
