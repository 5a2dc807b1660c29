import type { Change, ChangeSide, Finding, Report, ShownLine } from "../../src/report/model.ts";

function numbered(first: number, texts: string[]): ShownLine[] {
  return texts.map((text, index) => ({ line: first + index, text }));
}

export function side(fields: Partial<ChangeSide> & { texts?: string[] }): ChangeSide {
  const { line = 40, texts = [], ...rest } = fields;
  return {
    address: 0xe02000,
    size: 0,
    file: "voice/load.s",
    line,
    lines: numbered(line, texts),
    before: numbered(line - 1, ["\tpush\txhl"]),
    after: numbered(line + texts.length, ["\tret"]),
    ...rest,
  };
}

export function finding(fields: Partial<Finding> = {}): Finding {
  const { tree = "v9", file = "ui/menu.s", line = 7 } = fields;
  return {
    id: 0,
    rule: "symbolic-long",
    severity: "error",
    tree,
    file,
    line,
    column: 8,
    fix: "safe",
    message: "0xe01234 is the address of Menu_Draw",
    evidence: "0xe01234 became 0xe0123f, as did its target",
    sourceLine: "\t.long\t0xe01234",
    preview: () =>
      fields.fix === "none"
        ? []
        : [{ tree, file, line, removed: ["\t.long\t0xe01234"], added: ["\t.long\tMenu_Draw"] }],
    ...fields,
  };
}

export function findings(all: Partial<Finding>[]): Finding[] {
  return all.map((fields, id) => finding({ ...fields, id }));
}

/** Spread over files of 500 findings each. */
export function manyFindings(total: number): Finding[] {
  return findings(
    Array.from({ length: total }, (_, index) => ({
      file: `data/table_${Math.floor(index / 500)}.s`,
      line: (index % 500) + 1,
      message: `pointer number ${index} is a number`,
    })),
  );
}

const changes: Change[] = [
  {
    kind: "insert",
    label: "Voice_Load",
    old: side({}),
    new: side({ size: 11, texts: ["\tcp\ta, 0x7f\t; clamp", "\tcall\tVoice_Clamp"] }),
  },
  {
    kind: "replace",
    label: "Tempo_Set",
    old: side({
      address: 0xe08000,
      size: 2,
      file: "tempo.s",
      line: 12,
      lines: [{ line: 12, text: "\tld\ta, 120", address: 0xe08000, bytes: "21 78" }],
    }),
    new: side({
      address: 0xe0800b,
      size: 2,
      file: "tempo.s",
      line: 14,
      lines: [{ line: 14, text: "\tld\ta, 132", address: 0xe0800b, bytes: "21 84" }],
      after: numbered(15, ["\tret"]),
    }),
  },
  {
    kind: "padding",
    label: "Rom_End",
    old: side({ address: 0xe0f000, size: 4096, file: "end.s", line: 3 }),
    new: side({ address: 0xe0f00b, size: 4085, file: "end.s", line: 3 }),
  },
];

/** A small report with something of everything in it. */
export function sampleReport(fields: Partial<Report> = {}): Report {
  const tree = (name: string) =>
    ({
      name,
      root: `/project/${name}`,
      cpu: "tlcs900",
      syntax: "gas",
      address: 0xe00000,
      size: 0x10000,
    }) as const;
  return {
    trees: [tree("v9"), tree("v10")],
    diff: { rawLines: 4441, minimizedLines: 4 },
    changes,
    shifts: [
      { oldAddress: 0xe02000, size: 0xd000, by: 11, space: "image" },
      { oldAddress: 0x4000, size: 16, by: -2, space: "ram" },
    ],
    noise: [
      { kind: "comment", title: "comments and blank lines", lines: 437 },
      { kind: "address", title: "addresses that moved", lines: 4000 },
    ],
    noiseHunks: () => [
      {
        kind: "address",
        reason: "the target moved by 11 bytes",
        label: "Menu_Table",
        old: { file: "ui/menu.s", lines: numbered(7, ["\t.long\t0xe01234"]) },
        new: { file: "ui/menu.s", lines: numbered(7, ["\t.long\t0xe0123f"]) },
      },
    ],
    findings: findings([
      {},
      { line: 8, message: "0xe01300 is the address of Menu_Close" },
      { line: 9, severity: "warning", fix: "unsafe", message: "0xe00100 may be an address" },
      { tree: "v10" },
      {
        rule: "no-data-blob",
        severity: "warning",
        file: "font.s",
        fix: "none",
        message: "font.bin holds pointers; no fix: the file is generated",
        evidence: undefined,
        sourceLine: '\t.incbin\t"font.bin"',
      },
    ]),
    rules: {
      "symbolic-long": "Write pointers in data as labels",
      "no-data-blob": "Keep structured data as source",
    },
    score: {
      total: 16,
      afterFix: 20,
      criteria: [
        {
          id: "symbolic-pointers",
          title: "Symbolic pointers",
          score: 6,
          good: 640,
          total: 1028,
          counts: "pointers written as labels",
          afterFix: 10,
        },
        {
          id: "no-code-blobs",
          title: "No code blobs",
          score: 10,
          good: 900,
          total: 900,
          counts: "bytes of code written as instructions",
          afterFix: 10,
        },
        {
          id: "no-post-build-hacks",
          title: "No post-build hacks",
          score: null,
          good: 0,
          total: 0,
          counts: "recipes",
          afterFix: null,
        },
      ],
    },
    proof: { identical: true, sourceBytes: 131072, dumpBytes: 0 },
    notes: ["v9: entry file main.s"],
    ...fields,
  };
}

/** Text that would act in a terminal, a browser or Markdown if it were passed on as it is. */
export const ACTIVE_TEXT =
  '\x1b[2J\x9b\r\n\u202e</script><img src=x onerror="document.title=1"> ``` | *a*';

/** A report with that text wherever the sources could put it. */
export function reportWithActiveText(): Report {
  const text = ACTIVE_TEXT;
  const { trees } = sampleReport();
  const lines = numbered(1, [text]);
  return sampleReport({
    trees: [{ ...trees[0], name: text }, trees[1]],
    diff: { rawLines: 9, minimizedLines: 2 },
    changes: [
      {
        kind: "replace",
        label: text,
        note: text,
        old: side({ size: 1, file: text, texts: [text], before: lines }),
        new: side({ size: 1, file: text, texts: [`${text} 2`], before: lines }),
      },
    ],
    noiseHunks: () => [
      {
        kind: "other",
        reason: text,
        label: text,
        old: { file: text, lines },
        new: { file: text, lines },
      },
    ],
    findings: findings([
      {
        tree: text,
        file: text,
        message: text,
        evidence: text,
        sourceLine: text,
        preview: () => [{ tree: text, file: text, line: 1, removed: [text], added: [`${text} 2`] }],
      },
    ]),
    notes: [text],
  });
}

/** Any control character but the tab and the line feed, and the right-to-left override. */
export const RAW_CONTROL = /[^\P{Cc}\t\n]|\u202e/u;
