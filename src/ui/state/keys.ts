import type { Key } from "ink";
import { type AppState, type Mode, TABS } from "./app.ts";

export interface Binding {
  /** The modes it works in; all of them if not given. */
  readonly modes?: readonly Mode[];
  /** Each key with what it does. */
  readonly keys: Readonly<Record<string, (app: AppState) => unknown>>;
  /** The keys as the help shows them, and their meaning. */
  readonly help?: readonly [keys: string, meaning: string];
  readonly footer?: readonly [keys: string, word: string];
}

const PAN_COLUMNS = 8;
const LISTS = ["changes", "findings"] as const;

const move = (rows: number) => (app: AppState) => (app.pane ?? app.page).move(rows);
const turnPage = (pages: number) => (app: AppState) =>
  move(pages * (app.pane?.list ?? app.page).height)(app);
const scroll = (rows: number) => (app: AppState) => app.pane?.detail.move(rows);
const scrollHalf = (direction: number) => (app: AppState) => {
  const pane = app.pane?.detail ?? app.page;
  pane.move(direction * Math.ceil(pane.height / 2));
};
const nextTab = (by: number) => (app: AppState) =>
  app.show(TABS[(TABS.indexOf(app.tab) + by + TABS.length) % TABS.length]);
const pan = (by: number) => (app: AppState) =>
  (app.changes.pan = Math.max(0, app.changes.pan + by * PAN_COLUMNS));
const closeOverlay = (app: AppState): void => app.showOverlay(undefined);
const cancelWrite = (app: AppState): unknown => (app.proven = undefined);

/** The one table behind the keys, the footer and the help. The first binding that applies wins. */
export const KEY_SECTIONS: Readonly<Record<string, readonly Binding[]>> = {
  Questions: [
    { modes: ["confirm-write"], keys: { y: (app) => app.write() }, footer: ["y", "write"] },
    {
      modes: ["confirm-write"],
      keys: { n: cancelWrite, escape: cancelWrite },
      footer: ["n", "cancel"],
    },
    { modes: ["confirm-quit"], keys: { y: (app) => app.quit() }, footer: ["y", "quit"] },
    {
      modes: ["confirm-quit"],
      keys: { n: closeOverlay, escape: closeOverlay },
      footer: ["n", "stay"],
    },
    { modes: ["help"], keys: { escape: closeOverlay, "?": closeOverlay }, footer: ["esc", "back"] },
  ],
  Moving: [
    {
      modes: TABS,
      keys: {
        ...Object.fromEntries(
          TABS.map((tab, index) => [index + 1, (app: AppState) => app.show(tab)]),
        ),
        tab: nextTab(1),
        backtab: nextTab(-1),
      },
      help: ["1 2 3 tab", "overview, changes, findings"],
      footer: ["tab", "view"],
    },
    {
      keys: { up: move(-1), k: move(-1), down: move(1), j: move(1) },
      help: ["↑ ↓ k j", "up, down"],
    },
    {
      keys: { pageUp: turnPage(-1), pageDown: turnPage(1) },
      help: ["pgup pgdn", "a page up, down"],
    },
    {
      keys: { home: move(-Infinity), g: move(-Infinity), end: move(Infinity), G: move(Infinity) },
      help: ["g G", "to the top, the end"],
    },
    {
      modes: LISTS,
      keys: { K: scroll(-1), J: scroll(1) },
      help: ["K J", "scroll the code by a line"],
    },
    {
      keys: { "ctrl+u": scrollHalf(-1), "ctrl+d": scrollHalf(1), " ": scrollHalf(1) },
      help: ["^u ^d space", "scroll it by half a page"],
    },
  ],
  Changes: [
    {
      modes: ["changes"],
      keys: { s: ({ changes }) => (changes.sideBySide = !changes.sideBySide) },
      help: ["s", "side by side, or unified"],
      footer: ["s", "split"],
    },
    {
      modes: ["changes"],
      keys: { b: ({ changes }) => (changes.showsBytes = !changes.showsBytes) },
      help: ["b", "addresses and bytes"],
      footer: ["b", "bytes"],
    },
    {
      modes: ["changes"],
      keys: { n: ({ changes }) => changes.toggleNoise() },
      help: ["n", "the noise, and why it is noise"],
      footer: ["n", "noise"],
    },
    {
      modes: ["changes"],
      keys: { left: pan(-1), h: pan(-1), right: pan(1), l: pan(1) },
      help: ["← → h l", "scroll sideways"],
    },
  ],
  Findings: [
    {
      modes: ["findings"],
      keys: {
        return: ({ findings }) => findings.toggle(),
        left: ({ findings }) => findings.close(),
        h: ({ findings }) => findings.close(),
        right: ({ findings }) => findings.open(),
        l: ({ findings }) => findings.open(),
      },
      help: ["enter ← →", "fold or unfold a rule or file"],
    },
    {
      modes: ["findings"],
      keys: { a: (app) => app.whenIdle(() => app.findings.accept(false)) },
      help: ["a", "accept a fix, or a group's safe ones"],
      footer: ["a", "accept"],
    },
    {
      modes: ["findings"],
      keys: { u: (app) => app.whenIdle(() => app.findings.accept(true)) },
      help: ["u", "accept a group's unsafe fixes too"],
    },
    {
      modes: ["findings"],
      keys: { s: (app) => app.whenIdle(() => app.findings.skip()) },
      help: ["s", "skip a fix, a file or a rule"],
      footer: ["s", "skip"],
    },
    {
      modes: ["findings"],
      keys: { A: (app) => app.whenIdle(() => app.findings.acceptAllSafe()) },
      help: ["A", "accept every safe fix in the list"],
      footer: ["A", "all safe"],
    },
    {
      modes: ["findings"],
      keys: { w: (app) => app.whenIdle(() => app.prove()) },
      help: ["w", "prove the accepted fixes, then write"],
      footer: ["w", "write"],
    },
  ],
  General: [
    {
      modes: LISTS,
      keys: { "/": (app) => (app.isTyping = true), escape: (app) => setQuery(app, "") },
      help: ["/ esc", "search, and clear the search"],
      footer: ["/", "search"],
    },
    {
      modes: [...LISTS, "error"],
      keys: { e: (app) => app.edit() },
      help: ["e", "open the line in $EDITOR"],
      footer: ["e", "edit"],
    },
    { modes: ["overview", "error"], keys: { r: (app) => app.load() }, footer: ["r", "refresh"] },
    { modes: LISTS, keys: { r: (app) => app.load() }, help: ["r", "read the files again"] },
    {
      modes: [...TABS, "error"],
      keys: { "?": (app) => app.showOverlay("help") },
      help: ["?", "this help"],
      footer: ["?", "help"],
    },
    { keys: { q: (app) => app.quit() }, help: ["q ^c", "quit"], footer: ["q", "quit"] },
    { keys: { "ctrl+z": (app) => app.host.suspend() } },
  ],
};

export function bindingsIn(mode: Mode): Binding[] {
  return Object.values(KEY_SECTIONS)
    .flat()
    .filter(({ modes }) => !modes || modes.includes(mode));
}

const NAMED_KEYS: Readonly<Partial<Record<keyof Key, string>>> = {
  upArrow: "up",
  downArrow: "down",
  leftArrow: "left",
  rightArrow: "right",
  pageUp: "pageUp",
  pageDown: "pageDown",
  home: "home",
  end: "end",
  return: "return",
  escape: "escape",
  tab: "tab",
  backspace: "backspace",
  delete: "backspace",
};

const CONTROL_KEYS: Readonly<Record<string, string>> = {
  "\r": "return",
  "\n": "return",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
};

/** Ink hands over keys that were typed quickly, or pasted, as one string. */
function keyNames(input: string, key: Key): string[] {
  const named = Object.entries(NAMED_KEYS).find(([flag]) => key[flag as keyof Key]);
  if (named) return [named[1] === "tab" && key.shift ? "backtab" : named[1]];
  if (key.ctrl) return [`ctrl+${input}`];
  const names = [...input].map((character) => {
    const code = character.charCodeAt(0);
    return (
      CONTROL_KEYS[character] ??
      (code < 0x20 ? `ctrl+${String.fromCharCode(code + 0x60)}` : character)
    );
  });
  // Escape and the key after it look like Alt with that key.
  return key.meta ? ["escape", ...names] : names;
}

export function press(app: AppState, input: string, key: Key): void {
  for (const name of keyNames(input, key)) {
    app.message = "";
    if (name === "ctrl+c") app.end({ interrupted: true });
    else if (app.isTyping && app.pane) type(app, app.pane.query, name);
    else
      bindingsIn(app.mode)
        .find(({ keys }) => name in keys)
        ?.keys[name](app);
  }
  app.changed();
}

function type(app: AppState, query: string, name: string): void {
  if (name === "return" || name === "escape") app.isTyping = false;
  if (name === "escape" || name === "ctrl+u") setQuery(app, "");
  else if (name === "backspace") setQuery(app, [...query].slice(0, -1).join(""));
  else if (name === "up" || name === "down") app.pane?.move(name === "up" ? -1 : 1);
  else if ([...name].length === 1) setQuery(app, query + name);
}

function setQuery({ pane }: AppState, query: string): void {
  if (!pane || pane.query === query) return;
  pane.query = query;
  pane.search.start();
}
