import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { LINK_SCRIPT, smallPair, textOf, V1_IMAGE } from "./small-trees.ts";

async function initialised(files) {
  const cwd = scratch(files);
  const result = await run(["init"], { cwd });
  return { ...result, cwd, config: JSON.parse(textOf(cwd, "diffmin.json")) };
}

test("finds nested trees with their dumps and symbol files, and no build output", async () => {
  const tree = (name: string) => ({
    [`${name}/maincpu/fw_${name}.s`]: "",
    [`${name}/maincpu/maincpu.ld`]: LINK_SCRIPT,
    [`${name}/maincpu/images/logo.bin`]: "",
    [`rebuilt_ROMs/fw_${name}.rom`]: "",
  });
  const { config } = await initialised({
    ...tree("v1"),
    ...tree("v10"),
    "ROMs/fw_v10.rom": "",
    "lists/v1_symbols.txt": "",
  });
  const common = { linkerScript: "maincpu.ld", cpu: "tlcs900" };
  expect(config).toEqual({
    $schema: "./diffmin.schema.json",
    trees: {
      v1: { ...common, path: "v1/maincpu", entry: "fw_v1.s", symbols: "lists/v1_symbols.txt" },
      v10: { ...common, path: "v10/maincpu", entry: "fw_v10.s", rom: "ROMs/fw_v10.rom" },
    },
    lead: "v10",
  });
});

test("what it writes works, and the schema knows the rules", async () => {
  const { cwd } = await initialised({ ...smallPair(), "dumps/v1.rom": V1_IMAGE });
  expect((await run(["verify", "v1"], { cwd })).status).toBe(0);
  expect(JSON.parse(textOf(cwd, "diffmin.schema.json")).properties.rules.properties).toHaveProperty(
    "symbolic-long",
  );
});

test("leaves a choice to the user", async () => {
  const { config, stdout } = await initialised({
    ...smallPair(),
    "v1/other.ld": "",
    "a/v2.rom": "",
    "b/v2.rom": "",
  });
  expect(config.trees.v1).toEqual({ path: "v1" });
  expect(config.trees.v2).not.toHaveProperty("rom");
  expect(stdout).toMatch(
    /several link scripts[^]*choose the "rom" of v2 from a\/v2\.rom, b\/v2\.rom/,
  );
});

test("keeps a configuration that is there", async () => {
  expect(await initialised({ ...smallPair(), "diffmin.json": "{}" })).toMatchObject({
    status: 2,
    config: {},
  });
});
