import { printable } from "../printable.ts";

/** Finished HTML. A plain string is always text, so that nothing is left unescaped by mistake. */
export interface Markup {
  readonly html: string;
}

export type Content = Markup | string | undefined | false | readonly Content[];
type Attributes = Readonly<Record<string, string | undefined>>;

const VOID_ELEMENTS = new Set(["meta", "input", "link"]);

/** `selector` is a tag with any classes, as in "td.figure.faint". */
export function element(selector: string, attributes: Attributes, ...children: Content[]): Markup {
  const [tag, ...classes] = selector.split(".");
  const written = Object.entries({ class: classes.join(" ") || undefined, ...attributes })
    .map(([name, value]) => (value === undefined ? "" : ` ${name}="${escape(value)}"`))
    .join("");
  const rest = VOID_ELEMENTS.has(tag) ? "" : `${render(children)}</${tag}>`;
  return { html: `<${tag}${written}>${rest}` };
}

export function tag(selector: string, ...children: Content[]): Markup {
  return element(selector, {}, ...children);
}

function render(content: Content): string {
  if (!content) return "";
  if (typeof content === "string") return escape(content);
  return "html" in content ? content.html : content.map(render).join("");
}

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

function escape(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}
