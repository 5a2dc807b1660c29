import type { SourceFile } from "../../../source/source-file.ts";
import { type Formula, MAIN_OUTPUT, Scanner } from "./scanner.ts";

/** `at` is the offset of an entry's name in the config. */
interface Entry {
  readonly name: string;
  readonly at: number;
}

export interface MemoryArea extends Entry {
  readonly start: Formula;
  readonly size: Formula;
  /** Empty for an area that is not written. */
  readonly file: string;
  readonly type?: "ro" | "rw";
  readonly define?: boolean;
  readonly fill?: boolean;
  readonly fillval?: Formula;
  readonly bank?: Formula;
}

export interface SegmentRule extends Entry {
  readonly load: MemoryArea;
  readonly run: MemoryArea;
  readonly type: "ro" | "rw" | "bss" | "zp" | "overwrite";
  readonly define?: boolean;
  readonly fillval?: Formula;
  readonly align?: Formula;
  readonly align_load?: Formula;
  readonly offset?: Formula;
  readonly start?: Formula;
}

export interface ConfigSymbol extends Entry {
  readonly type: "export" | "import" | "weak";
  readonly value?: Formula;
}

/** A table of the addresses of constructors, destructors or the like, which the linker makes. */
export interface RoutineTable {
  readonly at: number;
  readonly type: number;
  readonly segment: string;
  readonly label: string;
  readonly count?: string;
  /** Must be defined if there is any routine of this type. */
  readonly import?: string;
  readonly order?: "increasing" | "decreasing";
}

export interface Config {
  readonly file: SourceFile;
  readonly areas: Map<string, MemoryArea>;
  readonly segments: Map<string, SegmentRule>;
  readonly symbols: ConfigSymbol[];
  readonly routineTables: RoutineTable[];
  /** The files that are Atari executables, and the routines that their loader calls. */
  readonly atari: {
    readonly files: Set<string>;
    readonly init: Map<MemoryArea, Entry>;
    run?: Entry;
  };
  defaultStart?: Formula;
}

export const routineTypes = ["constructor", "destructor", "interruptor"] as const;
export const LAST_ROUTINE_TYPE = 6;

const addressSizes = [
  "zp",
  "zeropage",
  "direct",
  "abs",
  "absolute",
  "near",
  "far",
  "long",
  "dword",
];
const formats = ["bin", "binary", "atari", "o65"] as const;

type Readers = Record<string, () => unknown>;
type Values<R extends Readers> = { [Name in keyof R]: ReturnType<R[Name]> };

class ConfigParser extends Scanner {
  private readonly read = {
    formula: () => this.formula(),
    flag: () => this.flag(),
    name: () => this.name(),
    area: () => this.area(),
  };

  constructor(private readonly config: Config) {
    super(config.file);
  }

  parse(): void {
    const blocks = {
      memory: () => this.memoryArea(),
      segments: () => this.segment(),
      symbols: () => this.symbol(),
      features: () => this.feature(),
      files: () => this.outputFile(),
      formats: () => this.formatOptions(),
    };
    do {
      const entry = blocks[this.choice(Object.keys(blocks) as (keyof typeof blocks)[])];
      this.expect("{");
      while (!this.accept("}")) entry();
    } while (this.token);
  }

  private entry(): Entry {
    return { at: this.at, name: this.name() };
  }

  /** Reads `: name = value, ... ;`. */
  private attributes<R extends Readers, Needed extends keyof R & string = never>(
    readers: R,
    needed: readonly Needed[] = [],
    repeatable?: keyof R,
  ): Partial<Values<R>> & Pick<Values<R>, Needed> {
    const start = this.at;
    const values: Record<string, unknown> = {};
    this.expect(":");
    while (this.atName) {
      const { at } = this;
      const name = this.choice(Object.keys(readers));
      if (name in values && name !== repeatable) throw this.error(`"${name}" is given twice`, at);
      this.accept("=");
      values[name] = readers[name]();
      this.accept(",");
    }
    this.expect(";");
    const missing = needed.find((name) => !(name in values));
    if (missing) throw this.error(`the attribute "${missing}" is missing`, start);
    return values as Values<R>;
  }

  private area(): MemoryArea {
    const { name, at } = this.entry();
    const area = this.config.areas.get(name);
    if (!area) throw this.error(`there is no memory area "${name}"`, at);
    return area;
  }

  private add<T extends Entry>(entries: Map<string, T>, entry: T): void {
    if (entries.has(entry.name)) throw this.error(`"${entry.name}" is defined twice`, entry.at);
    entries.set(entry.name, entry);
  }

  private memoryArea(): void {
    const { formula, flag } = this.read;
    const entry = this.entry();
    const readers = {
      start: formula,
      size: formula,
      file: () => this.fileName(),
      type: () => this.choice(["ro", "rw"]),
      define: flag,
      fill: flag,
      fillval: formula,
      bank: formula,
    };
    const attributes = this.attributes(readers, ["start", "size"]);
    this.add(this.config.areas, { ...entry, file: MAIN_OUTPUT, ...attributes });
  }

  private segment(): void {
    const { formula, flag, area } = this.read;
    const entry = this.entry();
    const readers = {
      load: area,
      run: area,
      type: () => this.choice(["ro", "rw", "bss", "zp", "overwrite"]),
      define: flag,
      optional: flag,
      fillval: formula,
      align: formula,
      align_load: formula,
      offset: formula,
      start: formula,
    };
    const attributes = this.attributes(readers, ["load"]);
    const rule: SegmentRule = { ...entry, run: attributes.load, type: "rw", ...attributes };
    if ([rule.align, rule.offset, rule.start].filter(Boolean).length > 1) {
      throw this.error('only one of "align", "offset" and "start" may be given', entry.at);
    }
    if (rule.run.type === "ro" && rule.type !== "ro" && rule.type !== "overwrite") {
      const message = `the writable segment "${rule.name}" cannot run in the read-only area "${rule.run.name}"`;
      throw this.error(message, entry.at);
    }
    this.add(this.config.segments, rule);
  }

  private symbol(): void {
    const entry = this.entry();
    const readers = {
      type: () => this.choice(["export", "import", "weak"]),
      value: this.read.formula,
      addrsize: () => this.choice(addressSizes),
    };
    const { type, value } = this.attributes(readers, ["type"]);
    if ((type === "import") !== (value === undefined)) {
      const message = value ? "an import cannot have a value" : 'the attribute "value" is missing';
      throw this.error(message, entry.at);
    }
    this.config.symbols.push({ ...entry, type, value });
  }

  private feature(): void {
    const { config, at } = this;
    const { formula, name } = this.read;
    if (this.choice(["condes", "startaddress"]) === "startaddress") {
      config.defaultStart = this.attributes({ default: formula }, ["default"]).default;
      return;
    }
    const readers = {
      type: () =>
        /^\d+$/.test(this.token) && Number(this.token) <= LAST_ROUTINE_TYPE
          ? Number(this.take())
          : routineTypes.indexOf(this.choice(routineTypes)),
      segment: name,
      label: name,
      count: name,
      import: name,
      order: () => this.choice(["increasing", "decreasing"]),
    };
    const table = { at, ...this.attributes(readers, ["type", "segment", "label"]) };
    if (config.routineTables.some(({ type }) => type === table.type)) {
      throw this.error("there is already a CONDES table of this type", at);
    }
    config.routineTables.push(table);
  }

  private format(): "bin" | "binary" | "atari" {
    const { at } = this;
    const format = this.choice(formats);
    if (format !== "o65") return format;
    const hint = "Link to a plain binary at a fixed address.";
    throw this.error("the relocatable o65 format is not supported", at, hint);
  }

  private outputFile(): void {
    const { at } = this;
    const name = this.fileName();
    if (![...this.config.areas.values()].some(({ file }) => file === name)) {
      throw this.error(`no memory area is written to "${name}"`, at);
    }
    const { format } = this.attributes({ format: () => this.format() });
    if (format === "atari") this.config.atari.files.add(name);
  }

  private formatOptions(): void {
    const { atari } = this.config;
    const initad = (): void => {
      const area = this.area();
      this.expect(":");
      atari.init.set(area, this.entry());
    };
    const runad = (): Entry => (atari.run = this.entry());
    const readers: Readers = this.format() === "atari" ? { runad, initad } : {};
    this.attributes(readers, [], "initad");
  }
}

/** Throws DiffminError. */
export function parseConfig(file: SourceFile): Config {
  const config: Config = {
    file,
    areas: new Map(),
    segments: new Map(),
    symbols: [],
    routineTables: [],
    atari: { files: new Set(), init: new Map() },
  };
  new ConfigParser(config).parse();
  return config;
}
