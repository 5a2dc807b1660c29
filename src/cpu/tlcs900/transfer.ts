import { Flow, STACK_POINTER, type Transfer } from "../../model/cpu.ts";
import type { Statement } from "../../model/syntax.ts";

const LONG = 4;
const POINTER = /\bx(?:wa|bc|de|hl|i[xyz]|sp)\b/g;

/** A register counts as the long one that it is a part of. */
function registerOf(name = ""): { place: string; size: number } | undefined {
  const word = ["wa", "bc", "de", "hl", "ix", "iy", "iz", "sp"].find(
    (each) => name === each || name === `x${each}` || (name.length === 1 && each.includes(name)),
  );
  if (word === undefined) return undefined;
  return {
    place: word === "sp" ? STACK_POINTER : word,
    size: name.length > 2 ? LONG : name.length,
  };
}

/** From the instruction's spelling, where it has one. */
export function transferOf(flow: Flow, statement: Statement | undefined): Transfer {
  if (flow === Flow.Call) return { pushes: LONG };
  if (!statement) return {};
  const { word, operands } = statement;
  if (word.startsWith("ret")) return { pushes: -LONG };
  const last = operands.at(-1) ?? "";
  const [first, source] = [registerOf(operands.at(0)), registerOf(last)];
  const named = (last.match(POINTER) ?? []).flatMap((name) => registerOf(name)?.place ?? []);
  const from = source ? [source.place] : [];
  if (flow !== Flow.Next) return { from: named };
  if (word === "link" || (/^(inc|dec)/.test(word) && last.endsWith("sp")))
    return { to: [STACK_POINTER] };
  if (word.startsWith("push") && !first) return { pushes: word.endsWith("w") ? 2 : 1 };
  if (!first) return {};
  if (word.startsWith("push")) return { pushes: first.size, from };
  if (word.startsWith("pop")) return { pushes: -first.size, to: from };
  const to = [first.place];
  // Compiled code finds its arguments by the stack pointer, so only a pop gives the return address.
  const pointers = named.filter((place) => place !== STACK_POINTER);
  if (word === "lda") return { from: pointers, to };
  const fetched = { through: source ? [] : pointers, size: first.size };
  if (word.startsWith("ld")) return { from, to, ...fetched };
  return /^(add|sub)/.test(word) ? { from: [...to, ...from], to, ...fetched } : {};
}
