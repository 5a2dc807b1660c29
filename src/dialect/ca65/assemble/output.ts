import { Bits } from "../../../model/bits.ts";
import type { Role } from "../../../model/cpu.ts";
import type { Dialect } from "../syntax/features.ts";
import { type Kind, NONE } from "../../../model/program.ts";
import { largest, Op } from "./arithmetic.ts";
import { type Expr, here } from "./expression.ts";
import { Fault, type Origin } from "./fault.ts";
import { Fit } from "./operand-list.ts";
import { AddressSize } from "./scope.ts";
import { Section } from "./section.ts";
import type { Workspace } from "./workspace.ts";

/** The segments that every module has. The first is the one that it starts in. */
export const standardSegments = ["CODE", "RODATA", "BSS", "DATA", "ZEROPAGE", "NULL"];

/** The sections of one module, and its location counter. */
export class Output {
  readonly sections = new Map<string, Section>();
  section: Section;
  private statement = NONE;

  constructor(
    private readonly workspace: Workspace,
    private readonly dialect: Dialect,
  ) {
    [this.section] = standardSegments.map((name) =>
      this.create(name, name === "ZEROPAGE" ? AddressSize.ZeroPage : AddressSize.Absolute),
    );
  }

  private create(name: string, addressSize: AddressSize): Section {
    const { sections } = this.workspace;
    const section = new Section(name, addressSize, sections.length);
    sections.push(section);
    this.sections.set(name, section);
    return section;
  }

  select(name: string, addressSize = AddressSize.Unknown): void {
    const next = this.sections.get(name) ?? this.create(name, addressSize || AddressSize.Absolute);
    if (addressSize && addressSize !== next.addressSize) {
      throw new Fault(`the segment "${name}" already has another address size`);
    }
    // One counter runs on through all segments after `.org`, unless each is to have its own.
    if (!this.dialect.org_per_seg) next.fixedAddress = this.section.fixedAddress;
    this.section = next;
  }

  here(): Expr {
    const { section } = this;
    return here({ section, offset: section.size }, section.fixedAddress);
  }

  /** Starts a statement, to which all bytes belong until the next. */
  begin(kind: Kind, origin: Origin): void {
    const { section } = this;
    const { recorder } = this.workspace;
    this.workspace.spend("rows", 1);
    section.firstUse ??= origin;
    this.statement = recorder.addStatement(section.chunk, section.size, 0, kind, origin.line);
  }

  setKind(kind: Kind): void {
    this.workspace.recorder.statements.kind[this.statement] = kind;
  }

  private grow(count: number): number {
    this.workspace.recorder.statements.size[this.statement] += count;
    return this.section.grow(count);
  }

  private growMuch(count: number): number {
    this.workspace.spend("bytes", count);
    return this.grow(count);
  }

  byte(value: number): void {
    const offset = this.grow(1);
    this.section.bytes[offset] = value;
  }

  bytes(values: Uint8Array): void {
    const offset = this.growMuch(values.length);
    this.section.bytes.set(values, offset);
  }

  /** Without a value, the linker fills the bytes. */
  fill(count: number, value: number | undefined): void {
    const start = this.growMuch(count);
    if (value !== undefined) this.section.bytes.fill(value, start, start + count);
    else if (count > 0) this.section.gaps.push({ start, end: start + count });
  }

  /** With a role, the value is also a field. */
  value(expr: Expr, width: number, fit: Fit, role: Role | undefined, origin: Origin): void {
    const { section, workspace } = this;
    const { recorder } = workspace;
    const { token, line } = origin;
    const offset = this.grow(width);
    const field =
      role === undefined
        ? NONE
        : recorder.addField(section.chunk, offset, Bits.word(width, "little"), role, line);
    if (field !== NONE) workspace.spend("rows", 1);

    const needsLinker = fit === Fit.Relative || fit === Fit.Vector;
    const plain = expr.op === Op.Number && !needsLinker ? Number(expr.folded) : -1;
    if (plain < 0 || plain > largest(width)) {
      const from = section.fixedAddress;
      workspace.spend("terms", expr.terms);
      workspace.operands.add({ token, line, expr, section, offset, width, fit, from, field });
      return;
    }
    section.write(offset, width, plain);
    if (field === NONE) return;
    recorder.fields.value[field] = plain;
    recorder.fields.spanStart[field] = expr.start;
    recorder.fields.spanEnd[field] = expr.end;
  }
}
