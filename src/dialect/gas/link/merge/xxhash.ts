/**
 * XXH64 and the 64-bit XXH3, both without a seed, by which LLD orders merged entries. The libraries
 * that have both are native or start asynchronously, and a build can be neither.
 */

const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;
const [SHORT_P1, SHORT_P2, SHORT_P3] = [0x9e3779b1n, 0x85ebca77n, 0xc2b2ae3dn];

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, by: bigint): bigint =>
  wrap(value << by) | (wrap(value) >> (64n - by));
const spread = (value: bigint, by: bigint): bigint => wrap(value) ^ (wrap(value) >> by);
const long = (bytes: Buffer, at: number): bigint => bytes.readBigUInt64LE(at);
const word = (bytes: Buffer, at: number): bigint => BigInt(bytes.readUInt32LE(at));

const round = (sum: bigint, input: bigint): bigint => wrap(rotate(sum + input * P2, 31n) * P1);
const finish64 = (hash: bigint): bigint => spread(spread(spread(hash, 33n) * P2, 29n) * P3, 32n);

export function xxh64(bytes: Buffer): bigint {
  const { length } = bytes;
  let hash = P5;
  let at = 0;
  if (length >= 32) {
    let lanes = [P1 + P2, P2, 0n, -P1];
    for (; at + 32 <= length; at += 32) {
      lanes = lanes.map((lane, index) => round(lane, long(bytes, at + 8 * index)));
    }
    hash = [1n, 7n, 12n, 18n].reduce((sum, by, index) => sum + rotate(lanes[index], by), 0n);
    for (const lane of lanes) hash = (hash ^ round(0n, lane)) * P1 + P4;
  }
  hash += BigInt(length);
  for (; at + 8 <= length; at += 8) hash = rotate(hash ^ round(0n, long(bytes, at)), 27n) * P1 + P4;
  for (; at + 4 <= length; at += 4) hash = rotate(hash ^ (word(bytes, at) * P1), 23n) * P2 + P3;
  for (; at < length; at++) hash = rotate(hash ^ (BigInt(bytes[at]) * P5), 11n) * P1;
  return finish64(hash);
}

const SECRET = Buffer.from(
  "b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671fcb79e64eccc0e578825ad07dccff7221" +
    "b8084674f743248ee03590e6813a264c3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8" +
    "a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364eac5ac8334d3ebc3c581a0fffa1363eb" +
    "170ddd51b7f0da49d316552629d4689e2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e",
  "hex",
);
const STRIPE = 64;
const STRIPES_IN_BLOCK = 16;

const key = (at: number): bigint => long(SECRET, at);
const fold = (a: bigint, b: bigint): bigint => wrap(a * b) ^ ((a * b) >> 64n);
const finish3 = (hash: bigint): bigint => spread(spread(hash, 37n) * 0x165667919e3779f9n, 32n);

export function xxh3(bytes: Buffer): bigint {
  const { length } = bytes;
  if (length <= 16) return xxh3Short(bytes);
  if (length > 240) return xxh3Long(bytes);
  const mix = (at: number, keyAt: number): bigint =>
    fold(long(bytes, at) ^ key(keyAt), long(bytes, at + 8) ^ key(keyAt + 8));
  let hash = BigInt(length) * P1;
  if (length <= 128) {
    for (let at = 0; 2 * at < length; at += 16)
      hash += mix(at, 2 * at) + mix(length - 16 - at, 2 * at + 16);
    return finish3(hash);
  }
  for (let at = 0; at < 128; at += 16) hash += mix(at, at);
  hash = finish3(hash);
  for (let at = 128; at + 16 <= length; at += 16) hash += mix(at, at - 125);
  return finish3(hash + mix(length - 16, 119));
}

function xxh3Short(bytes: Buffer): bigint {
  const { length } = bytes;
  const size = BigInt(length);
  if (length === 0) return finish64(key(56) ^ key(64));
  if (length <= 3) {
    const packed = Buffer.of(bytes[length - 1], length, bytes[0], bytes[length >> 1]);
    return finish64(word(packed, 0) ^ word(SECRET, 0) ^ word(SECRET, 4));
  }
  if (length <= 8) {
    const factor = 0x9fb21c651e98df25n;
    const keyed = (word(bytes, length - 4) + (word(bytes, 0) << 32n)) ^ key(8) ^ key(16);
    const mixed = wrap((keyed ^ rotate(keyed, 49n) ^ rotate(keyed, 24n)) * factor);
    return spread((mixed ^ ((mixed >> 35n) + size)) * factor, 28n);
  }
  const low = long(bytes, 0) ^ key(24) ^ key(32);
  const high = long(bytes, length - 8) ^ key(40) ^ key(48);
  const swapped =
    bytes.readBigUInt64BE(0) ^ SECRET.readBigUInt64BE(24) ^ SECRET.readBigUInt64BE(32);
  return finish3(size + swapped + high + fold(low, high));
}

function xxh3Long(bytes: Buffer): bigint {
  let lanes = [SHORT_P3, P1, P2, P3, P4, SHORT_P2, P5, SHORT_P1];
  const absorb = (at: number, keyAt: number): bigint[] =>
    lanes.map((lane, index) => {
      const keyed = long(bytes, at + 8 * index) ^ key(keyAt + 8 * index);
      return wrap(
        lane + long(bytes, at + 8 * (index ^ 1)) + (keyed & 0xffffffffn) * (keyed >> 32n),
      );
    });
  for (let stripe = 0; (stripe + 1) * STRIPE < bytes.length; stripe++) {
    lanes = absorb(stripe * STRIPE, 8 * (stripe % STRIPES_IN_BLOCK));
    if ((stripe + 1) % STRIPES_IN_BLOCK !== 0) continue;
    lanes = lanes.map((lane, index) => (spread(lane, 47n) ^ key(128 + 8 * index)) * SHORT_P1);
  }
  lanes = absorb(bytes.length - STRIPE, 121);
  let hash = BigInt(bytes.length) * P1;
  for (let index = 0; index < lanes.length; index += 2) {
    hash += fold(lanes[index] ^ key(11 + 8 * index), lanes[index + 1] ^ key(19 + 8 * index));
  }
  return finish3(hash);
}
