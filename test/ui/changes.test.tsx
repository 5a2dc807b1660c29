import { fakeWorkspace, KEYS, openInterface } from "../support/interface.tsx";
import { sampleReport, side } from "../support/report.ts";

async function open(fields = {}, options = {}) {
  const ui = await openInterface(
    fakeWorkspace(() => sampleReport(fields)),
    options,
  );
  await ui.press("2");
  return ui;
}

test("lists the changes by routine, and shows the selected one first", async () => {
  const ui = await open();
  expect(ui.screen()).toMatch(/›Voice_Load +\+11 B[^]*41 \+ +call +Voice_Clamp/);
  const screen = await ui.press(KEYS.down);
  expect(screen).toMatch(/›Tempo_Set[^]*12 - +ld +a, 120.*\n.*14 \+ +ld +a, 132/);
  expect(screen).not.toContain("Voice_Clamp");
});

test("s switches to side by side and back, and b shows addresses and bytes", async () => {
  const ui = await open();
  const beside = /a, 120.*│.*a, 132/;
  expect(await ui.press("s")).toMatch(beside);
  expect(await ui.press("s")).not.toMatch(beside);
  expect(ui.screen()).not.toContain("21 84");
  expect(await ui.press("b")).toMatch(/14 e0800b 21 84 +\+/);
});

test.each([
  ["basic", /\[7m132/],
  ["indexed", /\[48;5;28m(.\[[\d;]+m)*132/],
  ["true", /\[48;2;35;112;63m(.\[[\d;]+m)*132/],
])("the %s theme marks the changed token", async (theme, marked) => {
  expect((await open({}, { theme })).screen()).toMatch(marked);
});

test("n shows the noise with its reason, and hides it again", async () => {
  const ui = await open();
  expect(ui.screen()).not.toContain("Menu_Table");
  expect(await ui.press("n")).toMatch(
    /›~ Menu_Table[^]*the target moved by 11 bytes[^]*\+ +\.long +0xe0123f/,
  );
  expect(await ui.press("n")).not.toContain("Menu_Table");
});

test("a search looks in names and code, takes any letter as text, and is cleared by escape", async () => {
  const ui = await open();
  expect(await ui.press("/", "q")).toContain('Nothing matches "q"');
  const found = await ui.press(KEYS.backspace, "A, 132", KEYS.enter);
  expect(found).toContain("›Tempo_Set");
  expect(found).not.toContain("Voice_Load");
  expect(await ui.press(KEYS.escape)).toMatch(/Voice_Load[^]*›Tempo_Set/);
  expect(ui.endings).toEqual([]);
});

test("a long, wide change scrolls down and sideways", async () => {
  const texts = Array.from({ length: 40 }, (_, index) => `; ${"-".repeat(95)} row ${index}.`);
  const ui = await open({
    changes: [{ kind: "insert", label: "Big", old: side({}), new: side({ texts }) }],
  });
  expect(ui.screen()).not.toContain("row 0.");
  expect(await ui.press("lll")).toContain("row 0.");
  expect(ui.screen()).not.toContain("row 39.");
  expect(await ui.press("    ")).toContain("row 39.");
});

test("e opens the new tree's line, or for a deletion the old tree's", async () => {
  const deletion = {
    kind: "delete",
    label: "Gone",
    old: side({ line: 5, texts: ["nop"] }),
    new: side({}),
  };
  const ui = await open({ changes: [sampleReport().changes[1], deletion] });
  await ui.press("e", "j", "e");
  expect(ui.edited).toEqual([
    { path: "/project/v10/tempo.s", line: 14 },
    { path: "/project/v9/voice/load.s", line: 5 },
  ]);
});
