/** Runs in the browser. It builds nodes only from text, and only for what is opened. */
export const SCRIPT = String.raw`
const PAGE_SIZE = 200;
const byId = (id) => document.getElementById(id);
const figure = (value) => value.toLocaleString("en-US");
const has = (query, ...texts) => texts.some((text) => text.toLowerCase().includes(query));

function tag(selector, ...children) {
  const [name, ...classes] = selector.split(".");
  const node = document.createElement(name);
  node.classList.add(...classes);
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

const unpacked = {};
function unpack(id) {
  if (!unpacked[id]) {
    const text = atob(byId(id).textContent);
    const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    unpacked[id] = new Response(stream).json();
  }
  return unpacked[id];
}

function paged(items, draw, from = 0) {
  const nodes = items.slice(from, from + PAGE_SIZE).map(draw);
  const left = items.length - from - nodes.length;
  if (left === 0) return nodes;
  const more = tag("button.more", "Show more (" + figure(left) + " left)");
  more.onclick = () => more.replaceWith(...paged(items, draw, from + PAGE_SIZE));
  return [...nodes, more];
}

function folded(selector, summary, body, open = false) {
  const node = tag(selector, tag("summary", summary));
  node.addEventListener("toggle", () => node.append(tag("div", body())), { once: true });
  node.open = open;
  return node;
}

function marked(text, other) {
  if (other === undefined) return text;
  const [own, theirs] = [text, other].map((each) => each.match(/[\w$]+|\s+|./gu) ?? []);
  const most = Math.min(own.length, theirs.length);
  let start = 0;
  let end = 0;
  while (start < most && own[start] === theirs[start]) start++;
  while (start + end < most && own.at(-1 - end) === theirs.at(-1 - end)) end++;
  const part = (from, to) => own.slice(from, to).join("");
  return [part(0, start), tag("mark", part(start, own.length - end)), part(own.length - end)];
}

function hunk(removed, added) {
  const side = (lines, others, kind, sign, column) =>
    lines.map(([number, text, bytes], index) => {
      const other = lines.length === others.length ? others[index][1] : undefined;
      const row = tag("div.line." + kind, tag("span.gutter", String(number)),
        tag("span.bytes", bytes), tag("span.sign", sign), tag("code", marked(text, other)));
      row.style.setProperty("--cell", index + 1 + "/" + column);
      return row;
    });
  return tag("div.hunk", side(removed, added, "removed", "-", 1), side(added, removed, "added", "+", 2));
}

function drawFinding([line, severity, fix, message, evidence, source, previews, remark]) {
  const summary = [tag("span.gutter", String(line)), tag("span." + severity, severity),
    tag("span.message", message), tag("small", fix)];
  return folded("details.finding", summary, () => [
    evidence && tag("p.accent", evidence),
    previews.length === 0 && tag("pre", source),
    remark && tag("p.faint", remark),
    ...previews.map(([path, removed, added]) =>
      tag("article", tag("header", tag("code.faint", path)), hunk(removed, added))),
  ]);
}

async function showFindings() {
  const all = await unpack("finding-data");
  const query = byId("finding-search").value.toLowerCase();
  const rules = all.flatMap(({ rule, summary, files }) => {
    const kept = files
      .map(({ path, findings }) => ({
        path,
        findings: has(query, rule, path)
          ? findings
          : findings.filter((row) => has(query, row[3], row[4], row[5])),
      }))
      .filter(({ findings }) => findings.length > 0);
    const total = kept.reduce((sum, { findings }) => sum + findings.length, 0);
    const drawFile = ({ path, findings }) =>
      folded("details.file", [tag("code", path), tag("small", figure(findings.length))],
        () => paged(findings, drawFinding), kept.length === 1);
    const title = [tag("code.name", rule), tag("span.faint", summary), tag("small", figure(total))];
    return total > 0 ? [folded("details.rule", title, () => paged(kept, drawFile), query !== "")] : [];
  });
  byId("finding-list").replaceChildren(...(rules.length > 0 ? rules : [tag("p.faint", "No findings to show.")]));
}

async function showChanges() {
  const hunks = byId("noise").checked ? await unpack("noise-data") : [];
  const query = byId("change-search").value.toLowerCase();
  let shown = 0;
  for (const link of document.querySelectorAll("aside a")) {
    const change = byId(link.hash.slice(1));
    const parts = [...change.querySelectorAll("header > *, .line code")];
    link.hidden = change.hidden = !parts.some((part) => has(query, part.textContent));
    if (!change.hidden) shown++;
  }
  byId("no-changes").hidden = shown > 0;

  const kept = hunks.filter(([label, reason, file, removed, added]) =>
    has(query, label, reason, file) || [removed, added].flat().some(([, text]) => has(query, text)));
  const draw = ([label, reason, file, removed, added]) =>
    tag("article", tag("header", tag("code.name", label), tag("span.warning", reason),
      tag("code.place", file)), hunk(removed, added));
  const title = tag("h2", "Noise: ", figure(kept.length), kept.length === 1 ? " place" : " places");
  byId("noise-list").replaceChildren(...(byId("noise").checked ? [title, ...paged(kept, draw)] : []));
}

function showView() {
  const target = byId(location.hash.slice(1));
  const view = target?.closest(".view") ?? byId("overview");
  for (const link of document.querySelectorAll("nav a")) {
    const other = byId(link.hash.slice(1));
    other.hidden = other !== view;
    link.ariaCurrent = other.hidden ? null : "page";
  }
  if (target && target !== view) target.scrollIntoView();
  else scrollTo(0, 0);
  if (view.id === "findings" && !byId("finding-list").firstChild) showFindings();
}

byId("theme").onclick = () => {
  const { style } = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || preferred) === "dark" ? "light" : "dark";
};
byId("change-search").oninput = showChanges;
byId("noise").onchange = async () => {
  await showChanges();
  if (byId("noise").checked) byId("noise-list").scrollIntoView();
};
byId("finding-search").oninput = showFindings;
addEventListener("hashchange", showView);
showView();
`;
