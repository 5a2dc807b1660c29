import { findFlaw } from "../../src/compare/check.ts";
import { gameBoyChecksums } from "../../src/model/checksums.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

/** The bytes of the text add up to 0x6d4, those of the code to 0x109, and the two words to 0x1fe. */
const version = (lives: number, checksum = 0x6d4 + 0x109 + 0x1fe + lives) => `.p816
Start: lda #${lives}
  rts
  .byte "PRESS START TO PLAY AGAIN"
  .res $7fdc - 28
  .word ${checksum ^ 0xffff}, ${checksum}
  .res 32
`;

const CONFIG = "MEMORY { ROM: start=$8000, size=$8000; } SEGMENTS { CODE: load=ROM; }";

async function report(old: string, next: string) {
  const cwd = scratch({ "a/main.s": old, "a/l.cfg": CONFIG, "b/main.s": next, "b/l.cfg": CONFIG });
  return JSON.parse((await run(["report", "a", "b", "--format", "json"], { cwd })).stdout);
}

test("checksums that are right follow from the changes", async () => {
  const { changes, checksums, notes } = await report(version(3), version(5));
  expect(changes).toMatchObject([{ label: "Start", new: { line: 2 } }]);
  expect(checksums).toContainEqual({ name: "checksum", address: 0xffde, old: 0x9de, new: 0x9e0 });
  expect(notes).toContainEqual(expect.stringContaining("follows from the changes"));
});

test("a wrong one is a real change", async () => {
  const { changes, checksums } = await report(version(3), version(3, 0x1234));
  expect([changes, checksums]).toMatchObject([[{ new: { line: 6 } }], undefined]);
});

test("the check works them out, and so finds one that does not follow", () => {
  const imageWith = (byte: number) => {
    const image = new Uint8Array(0x200).fill(byte, 0x134, 0x135);
    for (const each of gameBoyChecksums) each.bits.write(image, each.offset, each.compute(image));
    return { image, addressOf: (at: number) => at, bankOf: () => 0 };
  };
  const [old, next] = [imageWith(0), imageWith(0xf0)];
  const account = {
    pieces: [{ old: 0, new: 0, size: 0x200 }],
    runs: [],
    places: [],
    relocations: [],
    changes: [{ kind: "replace", oldStart: 0x134, oldEnd: 0x135, newStart: 0x134, newEnd: 0x135 }],
    symbol: () => undefined,
  };
  const withSums = { ...account, checksums: gameBoyChecksums };
  expect(findFlaw(old, next, account)).toMatch(/another byte at new offset 333/);
  expect(findFlaw(old, next, withSums)).toBeUndefined();
  next.image[0x14f]++;
  expect(findFlaw(old, next, withSums)).toMatch(/another byte at new offset 335/);
});
