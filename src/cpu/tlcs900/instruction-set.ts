import type { Era } from "../../model/cpu.ts";
import { compileForm, type Form } from "./form.ts";
import type { Positions } from "./operand-parser.ts";
import { expandRows, type Row } from "./row.ts";
import { aliases } from "./table/aliases.ts";
import { extended } from "./table/extended.ts";
import { instructions } from "./table/instructions.ts";
import { raw } from "./table/raw.ts";

export interface Mnemonic {
  readonly forms: readonly Form[];
  readonly positions: Positions;
  /** How many of the forms this era's own assembler refuses. */
  readonly refused: number;
}

/** The table as it holds in one era. Rows are compiled when they are first needed. */
export class InstructionSet {
  readonly instructions: readonly Row[];
  readonly aliases: readonly Row[];
  readonly raw: readonly Row[];
  private readonly rowsByName = new Map<string, Row[]>();
  private readonly mnemonics = new Map<string, Mnemonic>();
  private readonly forms = new Map<Row, Form>();

  constructor(readonly era: Era) {
    const otherEra = era === "current" ? "legacy" : "current";
    const rowsOf = (table: string): Row[] =>
      expandRows(table).filter((row) => !row.notes.includes(otherEra));
    this.instructions = rowsOf(instructions);
    this.aliases = rowsOf(aliases).flatMap((row) => [row, ...withLongRegisterName(row, era)]);
    this.raw = rowsOf(extended + raw);

    for (const row of [...this.instructions, ...this.aliases, ...this.raw]) {
      if (row.notes.includes("unnamed")) continue;
      const namesakes = this.rowsByName.get(row.mnemonic);
      if (namesakes) namesakes.push(row);
      else this.rowsByName.set(row.mnemonic, [row]);
    }
  }

  form(row: Row): Form {
    let form = this.forms.get(row);
    if (!form) this.forms.set(row, (form = compileForm(row, this.era)));
    return form;
  }

  /** The name is in lower case. */
  mnemonic(name: string): Mnemonic | undefined {
    let mnemonic = this.mnemonics.get(name);
    if (!mnemonic) {
      const forms = this.rowsByName.get(name)?.map((row) => this.form(row));
      if (!forms) return undefined;
      const positions = {
        memory: positionsAdmitting("memory", forms),
        condition: positionsAdmitting("condition", forms),
      };
      const refused = forms.filter(({ row }) => this.refuses(row)).length;
      this.mnemonics.set(name, (mnemonic = { forms, positions, refused }));
    }
    return mnemonic;
  }

  /** Whether this era's own assembler refuses the row's spelling. */
  refuses(row: Row): boolean {
    return row.removed && this.era === "current";
  }
}

function positionsAdmitting(what: "memory" | "condition", forms: readonly Form[]): number {
  let mask = 0;
  for (const { types } of forms) {
    for (const [position, type] of types.entries()) if (type.admits === what) mask |= 1 << position;
  }
  return mask;
}

/** Old sources give the byte and word forms of the direct-address family a long register's name. */
function withLongRegisterName(row: Row, era: Era): Row[] {
  const isDirect = row.operands.some((name) => name.startsWith("addr"));
  if (!isDirect || row.size === 4 || !row.operands.includes("R")) return [];
  // It meant the register's low byte, until arithmetic came to take the field as it is.
  const isArithmetic = !/^(ld|st)/.test(row.mnemonic);
  const type = isArithmetic && era === "current" ? "xrr" : "X";
  const operands = row.operands.map((name) => (name === "R" ? type : name));
  return [
    { ...row, operands, bytes: row.bytes.replace("R", type), removed: true, notes: ["input"] },
  ];
}
