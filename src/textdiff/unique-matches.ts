const REPEATED = -2;
const ABSENT = -1;

/** Calls `visit` for each key that occurs exactly once in both lists, in the order of the first. */
export function forEachUniqueMatch(
  first: Int32Array,
  second: Int32Array,
  visit: (firstIndex: number, secondIndex: number) => void,
): void {
  // An open-addressing table: a Map of a million keys would cost more than the whole alignment.
  const bits = Math.max(2, 32 - Math.clz32(first.length * 2));
  const mask = (1 << bits) - 1;
  const holder = new Int32Array(1 << bits).fill(ABSENT);
  const match = new Int32Array(first.length).fill(ABSENT);
  const slotOf = (key: number): number => {
    let slot = Math.imul(key, 0x9e3779b1) >>> (32 - bits);
    while (holder[slot] !== ABSENT && first[holder[slot]] !== key) slot = (slot + 1) & mask;
    return slot;
  };

  for (let index = 0; index < first.length; index++) {
    const slot = slotOf(first[index]);
    if (holder[slot] === ABSENT) holder[slot] = index;
    else match[holder[slot]] = REPEATED;
  }
  for (let index = 0; index < second.length; index++) {
    const owner = holder[slotOf(second[index])];
    if (owner !== ABSENT) match[owner] = match[owner] === ABSENT ? index : REPEATED;
  }
  for (let index = 0; index < first.length; index++) {
    if (match[index] >= 0) visit(index, match[index]);
  }
}
