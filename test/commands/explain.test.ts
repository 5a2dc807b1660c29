import { allRules } from "../../rules/index.ts";
import { explain } from "../../src/index.ts";
import { run } from "../support/cli.ts";

test("lists every rule", async () => {
  const { stdout } = await run(["explain"]);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => line.split(" ")[0]),
  ).toEqual(allRules.map(({ id }) => id));
});

test("describes one with its options and its example", async () => {
  const { status, stdout } = await run(["explain", "no-data-blob"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^no-data-blob: [^]*allow: list of string, by default \[\][^]*^Bad$[^]*\.incbin[^]*^Good$/m,
  );
});

test("every option of every rule says what it is for", () => {
  const options = explain().flatMap(({ id, options }) =>
    options.map((option) => ({ id, ...option })),
  );
  expect(options.length).toBeGreaterThan(0);
  expect(options.filter(({ description }) => description === "")).toEqual([]);
});
