import { parseExpression, parseOption } from "./parse-expression.ts";
import type { Scanner } from "./scanner.ts";
import { type Expression, type Script, scriptError } from "./script.ts";

const PT_LOAD = 1n;

export function parseMemoryRegion(scanner: Scanner, script: Script): void {
  const { place } = scanner;
  const name = scanner.word("the name of a memory region");
  if (script.regions.has(name)) throw scriptError(place, `the region ${name} is already defined`);
  const attributes = scanner.sees("(")
    ? scanner.parenthesized(() => scanner.take(/[rwxail! ]*/iy) ?? "")
    : "";
  scanner.expect(":");
  const origin = setting(scanner, "ORIGIN", "org", "o");
  scanner.accept(",");
  const length = setting(scanner, "LENGTH", "len", "l");
  script.regions.set(name, { place, name, attributes: attributes.toLowerCase(), origin, length });
}

function setting(scanner: Scanner, ...spellings: string[]): Expression {
  if (!spellings.some((keyword) => scanner.accept(keyword))) throw scanner.expected(spellings[0]);
  scanner.expect("=");
  return parseExpression(scanner);
}

export function parseRegionAlias(scanner: Scanner, script: Script): void {
  const alias = scanner.word("an alias");
  scanner.expect(",");
  const { place } = scanner;
  const name = scanner.word("the name of a memory region");
  const region = script.regions.get(name);
  if (!region) throw scriptError(place, `there is no memory region ${name}`);
  script.regions.set(alias, region);
}

export function parseProgramHeader(scanner: Scanner, script: Script): void {
  const { place } = scanner;
  const name = scanner.name("the name of a program header");
  if (script.headers.has(name)) {
    throw scriptError(place, `the program header ${name} is already defined`);
  }
  const type = parseExpression(scanner);
  const isLoaded = type.kind === "number" ? type.value === PT_LOAD : isNamed(type, "PT_LOAD");
  let loadAddress: Expression | undefined;
  let holdsHeaders = false;
  while (!scanner.accept(";")) {
    const address = parseOption(scanner, "AT");
    if (address) loadAddress = address;
    else if (scanner.accept("FILEHDR") || scanner.accept("PHDRS")) holdsHeaders = true;
    else if (!parseOption(scanner, "FLAGS")) throw scanner.expected('AT, FLAGS or ";"');
  }
  if (isLoaded && holdsHeaders && loadAddress) {
    throw scriptError(place, "AT is not supported together with FILEHDR or PHDRS");
  }
  script.headers.set(name, { place, isLoaded, loadAddress });
}

function isNamed(type: Expression, name: string): boolean {
  if (type.kind === "name" && type.name.startsWith("PT_")) return type.name === name;
  throw scriptError(type.place, "the type of a program header must be a number or a PT_ name");
}
