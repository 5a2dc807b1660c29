import { xxh3, xxh64 } from "../../../src/dialect/gas/link/merge/xxhash.ts";

// From xxhsum -H1 and -H3, at each length where the method changes.
test.each([
  [0, 0xef46db3751d8e999n, 0x2d06800538d394c2n],
  [1, 0x8a4127811b21e730n, 0xe12ef9d2eb86ceebn],
  [3, 0xb6e6c910c2fd373an, 0x5c83885a0fb5d516n],
  [4, 0x22eda2cf6af4c124n, 0x244f36de481e7522n],
  [8, 0xc6f1803a5e0b3222n, 0x96cc97a6768fd7a9n],
  [9, 0x9e8adf2a0ccdb6dan, 0x4781d83b8e99d495n],
  [16, 0xafe8f989a0735a8en, 0x913bd4a8038027a7n],
  [17, 0xb191cd44210ea488n, 0x2bf6f66973a6179dn],
  [32, 0x5a0756fbe9ecd3d1n, 0x5d503b89ae6f56c6n],
  [33, 0xdc50cdc37bb9c183n, 0xb192963ede5ed5abn],
  [65, 0x76bf3e88fee73f69n, 0xebef27ffab5102a1n],
  [97, 0x90142f9430531f70n, 0x040f091782828173n],
  [128, 0xa02c056d433506ebn, 0x43e9cf7856ee8642n],
  [129, 0xca2169cd91d894d5n, 0x4d22b3ad2678d2e8n],
  [240, 0x8a4b5bade7911511n, 0x2a962a83ce1e8d18n],
  [241, 0x99114207d7b66503n, 0x54dd4acb4eb345fbn],
  [1024, 0x533859af485b4df3n, 0xac76f3b21d6971c4n],
  [1025, 0xfa8a984ce82a868cn, 0x5164db078d79dcb2n],
  [2200, 0xe9f5f639e33d368fn, 0x11b232db982159een],
])("the hashes of %i bytes", (length, by64, by3) => {
  const bytes = Buffer.from(Array.from({ length }, (_, at) => (7 * at + 1) % 251));
  expect([xxh64(bytes), xxh3(bytes)]).toEqual([by64, by3]);
});
