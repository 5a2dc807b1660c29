export const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f6f8, #12151b);
  --card: light-dark(#ffffff, #1a1e26);
  --rule: light-dark(#dce0e6, #2e3542);
  --text: light-dark(#1d232b, #dde2ea);
  --faint: light-dark(#616b78, #929cab);
  --accent: light-dark(#0a66b8, #6cb8f5);
  --good: light-dark(#1b7a3d, #62c986);
  --warning: light-dark(#966200, #e3b454);
  --bad: light-dark(#c22f36, #f58186);
  --violet: light-dark(#7b45c4, #c6a3f7);
  --mono: 13px/20px ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
html { scroll-padding-top: 112px; }
body { margin: 0; background: var(--page); color: var(--text); font: 14px/1.5 system-ui, sans-serif; }
code, pre, .line, .gutter { font: var(--mono); }
a { color: inherit; text-decoration: none; }
h1, h2 { margin: 0; font-size: 16px; }
h2 { margin-bottom: 10px; }
main { max-width: 1400px; margin: auto; padding: 0 20px 40px; }
small, .faint, .comment, .gutter, .bytes, .place { color: var(--faint); }
.accent, .mnemonic { color: var(--accent); }
.good { color: var(--good); }
.warning, .string { color: var(--warning); }
.bad, .error { color: var(--bad); }
.number { color: var(--violet); }
.label, .name { font-weight: 600; }
button, input[type="search"] {
  padding: 4px 12px; border: 1px solid var(--rule); border-radius: 6px;
  background: var(--card); color: inherit; font: inherit;
}
button, summary, label { cursor: pointer; }

.banner {
  position: sticky; top: 0; z-index: 2; display: flex; flex-wrap: wrap; align-items: center;
  gap: 0 28px; padding: 0 20px; background: var(--card); border-bottom: 1px solid var(--rule);
}
nav { display: flex; flex: 1; }
nav a { padding: 13px 14px 11px; border-bottom: 2px solid transparent; white-space: nowrap; }
nav a[aria-current] { border-color: var(--accent); font-weight: 600; }
nav small, summary small { margin-left: 6px; padding: 1px 8px; border-radius: 10px; background: var(--page); white-space: nowrap; }

.card, article, .rule { background: var(--card); border: 1px solid var(--rule); border-radius: 8px; }
.card { margin-top: 16px; padding: 16px 20px; overflow-x: auto; }
.step > h2 { margin: 32px 0 0; font-size: 20px; }
.step > .card { margin-bottom: 14px; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 16px; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 3px 16px 3px 0; text-align: left; font-weight: inherit; white-space: nowrap; }
th:last-child, td:last-child { padding-right: 0; }
.wide { width: 100%; min-width: 80px; white-space: normal; }
.figure { text-align: right; font-variant-numeric: tabular-nums; }
.large { font-size: 20px; font-weight: 600; }
.meter { min-width: 160px; }
.bar, .strip { position: relative; height: 10px; }
.bar { border-radius: 5px; background: var(--page); overflow: hidden; }
.bar i, .strip i { position: absolute; left: 0; height: 100%; min-width: 3px; }
.strip { height: 24px; }
i { background: currentColor; }
i.warning { color: light-dark(#e5a51f, #e3b454); }
i.good { color: light-dark(#2da44e, #62c986); }
.reach { color: var(--good); opacity: 0.25; }
.still { color: var(--rule); }
.later { color: light-dark(#8fc1ee, #356a9b); }
.earlier { color: light-dark(#c9b0ee, #6d529b); }
.changed { color: var(--bad); }
.legend { display: flex; flex-wrap: wrap; gap: 0 18px; margin: 8px 0; color: var(--faint); }
.legend i { display: inline-block; width: 10px; height: 10px; margin-right: 6px; }

.tools {
  position: sticky; top: 48px; z-index: 1; display: flex; flex-wrap: wrap; align-items: center;
  gap: 6px 18px; padding: 12px 0; background: var(--page);
}
.tools [type="search"] { width: 280px; }
.columns { display: grid; grid-template-columns: 280px minmax(0, 1fr); gap: 18px; align-items: start; }
aside { position: sticky; top: 104px; max-height: calc(100vh - 120px); overflow-y: auto; }
aside a { display: block; padding: 4px 10px; border-radius: 6px; }
aside a:hover, summary:hover { background: color-mix(in srgb, var(--accent) 9%, transparent); }
aside a > * { display: block; overflow: hidden; text-overflow: ellipsis; }
article { margin-bottom: 14px; overflow: hidden; }
article:target { border-color: var(--accent); }
article header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 14px; padding: 7px 12px; }
.place { margin-left: auto; }
.hunk { border-top: 1px solid var(--rule); }
.line { display: flex; }
.line code, pre { min-width: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
.gutter { flex: 0 0 7ch; padding-right: 1ch; text-align: right; user-select: none; }
.sign { flex: 0 0 2ch; user-select: none; }
.bytes { display: none; flex: 0 0 22ch; padding-right: 1ch; user-select: none; }
.twin { display: none; }
.removed { background: light-dark(#ffeeee, #36212a); --mark: light-dark(#ffc3c4, #732f39); }
.added { background: light-dark(#e7f9ec, #1a3128); --mark: light-dark(#abecbd, #245f3d); }
mark { background: var(--mark); color: inherit; border-radius: 2px; }
#changes:has(#bytes:checked) .bytes { display: block; }
#changes:has(#split:checked) .hunk {
  display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); column-gap: 1px;
  background: linear-gradient(var(--rule) 0 0) center / 1px 100% no-repeat;
}
#changes:has(#split:checked) .line { display: flex; grid-area: var(--cell); }

.rule { margin-bottom: 8px; }
#findings summary { display: flex; align-items: baseline; gap: 10px; padding: 4px 12px; }
#findings .rule > summary { padding-block: 9px; }
#findings summary::before { content: "▸"; color: var(--faint); }
#findings [open] > summary::before { content: "▾"; }
#findings summary small { margin-left: auto; }
#findings details > div { margin: 0 0 6px 20px; }
#findings .finding > div { margin: 0 12px 0 32px; }
.message { min-width: 0; overflow-wrap: anywhere; }
.finding p, .finding pre { margin: 6px 0; }
.more { margin: 8px 12px; }

@media (max-width: 1400px) {
  #changes:has(#split:checked) .columns { display: block; }
  #changes:has(#split:checked) aside { display: none; }
}
@media (max-width: 800px) {
  .pair, .columns { grid-template-columns: minmax(0, 1fr); }
  .banner, .tools, aside { position: static; }
  .banner { justify-content: space-between; padding-top: 8px; }
  nav { order: 1; flex-basis: 100%; }
  nav a { padding-inline: 8px; }
  .scores .wide { white-space: nowrap; }
  .extent { display: none; }
  .meter { min-width: 70px; }
}
`;
