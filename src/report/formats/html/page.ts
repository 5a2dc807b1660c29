import { createHash } from "node:crypto";
import type { Report } from "../../model.ts";
import { describeTally, tally } from "../tally.ts";
import { number, realChanges } from "../wording.ts";
import { changeViews } from "./changes.ts";
import { type Content, element, type Markup, tag } from "./markup.ts";
import { overview } from "./overview.ts";
import { packedFindings, packedNoise } from "./payload.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";

/** One page that fetches nothing. The overview and the changes can be read without its script. */
export function reportHtml(report: Report): string {
  const title = report.trees.map(({ name }) => name).join(" → ");
  const link = (id: string, name: string, total?: number): Markup =>
    element("a", { href: `#${id}` }, name, total !== undefined && tag("small", number(total)));
  const banner = tag(
    "header.banner",
    tag("h1", tag("span.faint", "diffmin "), title),
    tag(
      "nav",
      link("overview", "Overview"),
      link("changes", "Changes", realChanges(report).length),
      link("findings", "Findings", report.findings.length),
    ),
    element("button", { id: "theme" }, "Light / dark"),
  );
  const views = tag(
    "main",
    element("div.view", { id: "overview" }, overview(report)),
    changesView(report),
    findingsView(report),
  );
  const scripts = [
    packedFindings(report),
    packedNoise(report),
    element("script", { type: "module" }, { html: SCRIPT }),
  ];
  return htmlPage(title, banner, views, scripts);
}

export function htmlPage(title: string, ...body: Content[]): string {
  const page = element("html", { lang: "en" }, head(title), tag("body", body));
  return `<!doctype html>\n${page.html}\n`;
}

function head(title: string): Markup {
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  return tag(
    "head",
    element("meta", { charset: "utf-8" }),
    element("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("meta", { "http-equiv": "Content-Security-Policy", content: policy }),
    tag("title", `${title} · diffmin`),
    tag("style", { html: STYLE }),
  );
}

function searchBox(id: string, placeholder: string): Markup {
  return element("input", { id, type: "search", placeholder, "aria-label": placeholder });
}

function changesView(report: Report): Markup {
  const { list, bodies } = changeViews(report);
  const toggle = (id: string, title: string): Markup =>
    tag("label", element("input", { id, type: "checkbox" }), title);
  return element(
    "div.view",
    { id: "changes" },
    tag(
      "div.tools",
      searchBox("change-search", "Search routines, files and code"),
      toggle("split", "Side by side"),
      toggle("bytes", "Addresses and bytes"),
      toggle("noise", "Show the noise"),
    ),
    tag(
      "div.columns",
      tag("aside", list),
      tag(
        "div",
        bodies,
        element(
          "p.faint",
          { id: "no-changes", hidden: list.length > 0 ? "" : undefined },
          "No changes to show.",
        ),
        element("section", { id: "noise-list" }),
      ),
    ),
  );
}

function findingsView({ findings }: Report): Markup {
  return element(
    "div.view",
    { id: "findings" },
    tag(
      "div.tools",
      searchBox("finding-search", "Search rules, files and messages"),
      tag("span.faint", describeTally(tally(findings))),
    ),
    tag("noscript", "Listing the findings needs JavaScript."),
    element("section", { id: "finding-list" }),
  );
}
