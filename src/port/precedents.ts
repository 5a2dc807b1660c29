import { replaceText, type TextEdit } from "../engine/edit.ts";
import { Role } from "../model/cpu.ts";
import { fileOf, lineText } from "../model/lookup.ts";
import { Form, NONE, Part, type Program } from "../model/program.ts";
import { append } from "../source/collections.ts";
import { slice } from "./lines.ts";
import { operandOf } from "./operands.ts";

/** In bytes: a use so near is likely in the same routine, where scratch memory has one meaning. */
const NEAR = 96;

/** How a tree's own code writes the addresses of variables, registers and routines outside its image. */
export class Precedents {
  private readonly uses = new Map<number, number[]>();

  constructor(private readonly program: Program) {
    const { fields, symbols } = program;
    for (let field = 0; field < fields.count; field++) {
      const isNamed = fields.form[field] === Form.Constant || fields.form[field] === Form.Label;
      if (
        isNamed &&
        this.isAddress(field) &&
        fields.symbol[field] !== NONE &&
        symbols[fields.symbol[field]].offset === NONE
      )
        append(this.uses, fields.value[field], field);
    }
  }

  /** Writes a number as other lines write that address, where they agree or one is near. */
  editFor(field: number): TextEdit | undefined {
    const { program } = this;
    const { fields, symbols, scoping, lines, syntax } = program;
    const operand = this.isAddress(field) ? operandOf(program, field) : undefined;
    if (operand?.value === undefined) return undefined;
    const line = fields.line[field];
    const uses = (this.uses.get(operand.value) ?? []).filter(
      (use) => scoping.spell(fields.symbol[use], line) !== undefined,
    );
    const distance = (use: number): number => Math.abs(fields.offset[use] - fields.offset[field]);
    const nearest = uses.toSorted((a, b) => distance(a) - distance(b)).at(0);
    const isUsual = (use: number): boolean =>
      4 * uses.filter((each) => fields.symbol[each] === fields.symbol[use]).length >
      3 * uses.length;
    const model = nearest !== undefined && distance(nearest) <= NEAR ? nearest : uses.find(isUsual);
    if (model === undefined) return undefined;

    const { name, value } = symbols[fields.symbol[model]];
    const spelling = scoping.spell(fields.symbol[model], line) ?? name;
    const own = operandOf(program, model);
    const written =
      own?.value === operand.value ? slice(lineText(program, fields.line[model]), own) : "";
    const isSum =
      written.startsWith(spelling) &&
      /^(\s*[+-]\s*[\d$]\w*)?$/.test(written.slice(spelling.length));
    const text = isSum ? written : syntax.offset(spelling, operand.value - value);
    return replaceText(
      fileOf(program, line),
      lines.start[line] + operand.start,
      lines.start[line] + operand.end,
      text,
    );
  }

  private isAddress(field: number): boolean {
    const { role, part } = this.program.fields;
    return (role[field] === Role.Memory || role[field] === Role.Jump) && part[field] === Part.Whole;
  }
}
