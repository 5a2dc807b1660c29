import { allRules } from "../../rules/index.ts";
import { fixProject, lintProject } from "../support/project.ts";

describe.each(allRules.map((rule) => [rule.id, rule]))("the example of %s", (id, { example }) => {
  const { cpu, bad, good } = example;
  const options = { cpu, rules: [id] };

  test("has a finding when bad, and none when good", () => {
    expect(lintProject(bad, options).map(({ rule }) => rule)).toContain(id);
    expect(lintProject({ ...bad, ...good }, options).map(({ message }) => message)).toEqual([]);
  });

  test("is fixed to the good form, if the rule has a fix", () => {
    const hasFix = lintProject(bad, options).some(({ fix }) => fix !== "none");
    const { files } = fixProject(bad, { ...options, unsafe: true });
    expect(files).toEqual(hasFix ? { ...bad, ...good } : bad);
  });
});
