import { Random } from "../support/generate/random.ts";
import { Mutator } from "./mutator.ts";
import { accepts } from "./readers.ts";
import { targets } from "./targets.ts";

test.each(Object.keys(targets))("damaged %s input is read, or gets a diagnostic", (name) => {
  const { reader, mayChange, seeds } = targets[name];
  const random = new Random(17);
  const mutator = new Mutator(random, seeds, mayChange);
  const inputs = Array.from({ length: 500 }, () => mutator.mutate(random.pick(seeds)));
  const accepted = inputs.filter((input) => {
    try {
      return accepts(reader, input);
    } catch (cause) {
      throw new Error(`a fault with ${JSON.stringify(input)}`, { cause });
    }
  });
  // Otherwise the run would test little but the first check.
  expect(accepted.length).toBeGreaterThan(10);
});
