import { listFiles, listReadableFiles } from "../../src/engine/source-listing.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";

test("a folder that cannot be read stops a copy, and no search", () => {
  const inner = memoryFileSystem({ "/v1/a.c": "", "/v1/private/b.c": "" });
  const list = (folder) => {
    if (folder === "/v1/private") throw new DiffminError({ message: "cannot read it" });
    return inner.list(folder);
  };
  const sources = new Sources({ ...inner, list });
  expect(listReadableFiles(sources, "/v1", [".c"])).toEqual(["/v1/a.c"]);
  expect(() => listFiles(sources, "/v1")).toThrow("cannot read it");
});
