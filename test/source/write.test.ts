import fs from "node:fs";
import { join } from "node:path";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { recoverInterrupted, writeChanges } from "../../src/source/write.ts";
import { scratch, writeFiles } from "../support/scratch.ts";
import { changesIn, contentsOf, intercept, NEW, OLD, rootsIn } from "./write-fixture.ts";

// Hundreds of writes follow, and waiting for the disk would be most of their time.
const { fsyncSync } = fs;
beforeAll(() => void (fs.fsyncSync = () => {}));
afterAll(() => void (fs.fsyncSync = fsyncSync));

const write = (folder: string, options = {}) =>
  writeChanges(changesIn(folder), { roots: rootsIn(folder), ...options });

function failure(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof DiffminError) return error.diagnostics.map(({ message }) => message);
    throw error;
  }
  return undefined;
}

/** Runs an action while the calls that `fails` picks report a full disk. */
function withFullDisk(fails: (call: string, args: unknown[]) => boolean, action: () => unknown) {
  const restore = intercept(
    (call, args) => {
      if (fails(call, args))
        throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC", syscall: call });
    },
    ["fsyncSync"],
  );
  try {
    return failure(action);
  } finally {
    restore();
  }
}

/** Leaves the trees as a crash would, just before the named file is replaced. */
function interruptBefore(name: string) {
  const folder = scratch(OLD);
  let hasStopped = false;
  withFullDisk(
    (call, args) => (hasStopped ||= call === "renameSync" && args[1] === join(folder, name)),
    () => write(folder),
  );
  return folder;
}

test("writes every change and leaves nothing else", () => {
  const folder = scratch(OLD);
  expect(write(folder)).toEqual([]);
  expect(contentsOf(folder)).toEqual(NEW);
});

test("keeps modes and symbolic links", () => {
  const folder = scratch({ "v1/real.s": "old" });
  fs.chmodSync(join(folder, "v1/real.s"), 0o775);
  fs.symlinkSync("real.s", join(folder, "v1/link.s"));
  fs.symlinkSync("v1", join(folder, "current"));
  const change = {
    path: join(folder, "v1/link.s"),
    before: Buffer.from("old"),
    after: Buffer.from("new"),
  };
  writeChanges([change], { roots: [join(folder, "current")] });
  expect(contentsOf(join(folder, "v1"))).toEqual({ "link.s": "new", "real.s": "new" });
  expect(fs.readlinkSync(change.path)).toBe("real.s");
  expect(fs.statSync(change.path).mode & 0o777).toBe(0o775);
});

test("creates a tree that does not exist yet", () => {
  const folder = scratch();
  const change = {
    path: join(folder, "v3/a/main.s"),
    before: undefined,
    after: Buffer.from("new"),
  };
  writeChanges([change], { roots: [join(folder, "v3")] });
  expect(contentsOf(folder)).toEqual({ "v3/a/main.s": "new" });
});

describe("refuses, and changes nothing", () => {
  test("naming every read-only file", () => {
    const folder = scratch(OLD);
    for (const name of ["v2/main.s", "dumps/v2.sym"]) fs.chmodSync(join(folder, name), 0o444);
    expect(failure(() => write(folder))).toEqual([
      `cannot write ${folder}/v2/main.s: it is read-only`,
      `cannot write ${folder}/dumps/v2.sym: it is read-only`,
    ]);
    expect(contentsOf(folder)).toEqual(OLD);
  });

  test("a read-only folder", () => {
    const folder = scratch(OLD);
    fs.chmodSync(join(folder, "v2/ui"), 0o555);
    expect(() => write(folder)).toThrow(`the folder ${folder}/v2/ui is read-only`);
    fs.chmodSync(join(folder, "v2/ui"), 0o755);
    expect(contentsOf(folder)).toEqual(OLD);
  });

  test.each(["v10/main.s", "dumps/other.sym", "v1/out/main.s", "v1/../v10/main.s"])(
    "%s, outside the roots",
    (name) => {
      const folder = scratch({ ...OLD, "v10/keep.s": "" });
      fs.symlinkSync("../v10", join(folder, "v1/out"));
      const change = { path: `${folder}/${name}`, before: undefined, after: Buffer.from("new") };
      expect(() => writeChanges([change], { roots: rootsIn(folder) })).toThrow(
        "outside the named trees",
      );
      expect(fs.existsSync(change.path)).toBe(false);
    },
  );

  test.each(["v2/ui/menu.s", "v2/data/tables/new.s", "v2/kept.s"])(
    "after an edit to %s",
    (name) => {
      const folder = scratch({ ...OLD, [name]: "edited" });
      const inputs = new Map([[join(folder, "v2/kept.s"), Buffer.from("kept")]]);
      expect(failure(() => write(folder, { inputs }))).toEqual([
        `${folder}/${name} has changed since it was read`,
      ]);
      expect(contentsOf(folder)).toEqual({ ...OLD, [name]: "edited" });
    },
  );

  test("after an edit while the first files are being replaced", () => {
    const folder = scratch(OLD);
    const edit = (call: string, args: unknown[]) => {
      if (call === "renameSync" && args[1] === join(folder, "v2/main.s"))
        writeFiles(folder, { "v2/ui/menu.s": "edited" });
      return false;
    };
    expect(withFullDisk(edit, () => write(folder))).toEqual([
      `${folder}/v2/ui/menu.s has changed since it was read`,
    ]);
    expect(contentsOf(folder)).toEqual({ ...OLD, "v2/ui/menu.s": "edited" });
  });

  test("where the confirmation fails", () => {
    const folder = scratch(OLD);
    const confirm = () => {
      expect(contentsOf(folder)).toMatchObject(NEW);
      throw new DiffminError({ message: "no" });
    };
    expect(failure(() => write(folder, { confirm }))).toEqual(["no"]);
    expect(contentsOf(folder)).toEqual(OLD);
  });
});

describe.each([
  ["once", (step: number, at: number) => step === at],
  ["from then on", (step: number, at: number) => step >= at],
])("a call that fails %s", (_, fails) => {
  test("leaves all or nothing, at every step", () => {
    const outcomes = new Set<string>();
    for (let at = 0, step = 1; step > at; at++) {
      const folder = scratch(OLD);
      step = 0;
      const messages = withFullDisk(
        () => fails(step++, at),
        () => write(folder),
      );
      if (step <= at) break;
      step = at + 2;
      if (messages) expect(messages[0]).toContain("the disk is full");
      const isSettled = messages?.length === 1;
      if (!isSettled) recoverInterrupted(rootsIn(folder));
      const contents = contentsOf(folder);
      expect(isSettled ? [OLD] : messages ? [OLD, NEW] : [NEW]).toContainEqual(contents);
      outcomes.add(contents["v1/main.s"]);
    }
    expect(outcomes.size).toBe(2);
  });
});

describe("recovery", () => {
  test.each(["v1", "v2", "v2/ui/menu.s", "dumps/v2.sym"])(
    "starts from %s, and says so once",
    (name) => {
      const folder = interruptBefore("v2/ui/menu.s");
      expect(contentsOf(folder)).toMatchObject({
        "v2/main.s": "new main 2",
        "v2/ui/menu.s": "old menu",
      });
      expect(recoverInterrupted([join(folder, name)])).toEqual([
        expect.stringContaining("has now been undone"),
      ]);
      expect(contentsOf(folder)).toEqual(OLD);
      expect(recoverInterrupted(rootsIn(folder))).toEqual([]);
    },
  );

  test("needs no free space", () => {
    const folder = interruptBefore("v2/ui/menu.s");
    const takesSpace = (call: string) =>
      ["openSync", "writeFileSync", "mkdirSync", "linkSync"].includes(call);
    expect(withFullDisk(takesSpace, () => recoverInterrupted(rootsIn(folder)))).toBeUndefined();
    expect(contentsOf(folder)).toEqual(OLD);
  });

  test("follows a project that was moved", () => {
    const moved = join(scratch(), "moved");
    fs.renameSync(interruptBefore("v2/ui/menu.s"), moved);
    recoverInterrupted([join(moved, "v2")]);
    expect(contentsOf(moved)).toEqual(OLD);
  });

  test.each([
    ["undoes the rest around an edit of the old text", "v2/ui/menu.s", OLD, "undone"],
    ["finishes the rest around an edit of the new text", "v1/main.s", NEW, "finished"],
    ["finishes the rest around an edit of a new file", "v2/data/tables/new.s", NEW, "finished"],
  ])("%s", (_, name, rest, outcome) => {
    const folder = interruptBefore("v2/ui/menu.s");
    writeFiles(folder, { [name]: "edited" });
    expect(recoverInterrupted(rootsIn(folder))).toEqual([expect.stringContaining(outcome)]);
    expect(contentsOf(folder)).toEqual({ ...rest, [name]: "edited" });
  });

  test("keeps edits of both kinds, and names the file that is out of step", () => {
    const folder = interruptBefore("v2/ui/menu.s");
    const edits = { "v1/main.s": "edited", "v2/ui/menu.s": "edited" };
    writeFiles(folder, edits);
    const [, caveat] = recoverInterrupted(rootsIn(folder));
    const kept =
      /v1\/main\.s was edited meanwhile.*(v1\/main\.s\.\w+\.orig)/.exec(caveat)?.[1] ?? caveat;
    expect(contentsOf(folder)).toEqual({ ...OLD, ...edits, [kept]: "old main 1" });
  });

  test("does not bring back a fix that the user has reverted by hand", () => {
    const folder = interruptBefore("v2/ui/menu.s");
    writeFiles(folder, OLD);
    recoverInterrupted(rootsIn(folder));
    expect(contentsOf(folder)).toEqual(OLD);
  });

  test("can itself be cut short at every step", () => {
    for (let at = 0, failed = true; failed; at++) {
      const folder = interruptBefore("v2/ui/menu.s");
      let step = 0;
      failed =
        withFullDisk(
          (call) => call !== "fsyncSync" && step++ >= at,
          () => recoverInterrupted(rootsIn(folder)),
        ) !== undefined;
      recoverInterrupted(rootsIn(folder));
      expect(contentsOf(folder)).toEqual(OLD);
    }
  });

  test("leaves a journal of a later version alone", () => {
    const name = "v1/.diffmin-0123456789ab-01234567-1-1-0.undo";
    const folder = scratch({ [name]: '{"version":2}\n' });
    expect(() => recoverInterrupted([join(folder, "v1")])).toThrow("this version cannot read");
    expect(Object.keys(contentsOf(folder))).toEqual([name]);
  });
});
