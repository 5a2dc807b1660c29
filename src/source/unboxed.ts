/**
 * The same number, as a small integer to V8 where it can be one. A number that has been through a
 * Float64Array or a division is a double. Once one is stored in a field, that field is a separate
 * allocation in every object of its shape, and so are the fields that are worked out from it.
 */
export function unboxed(value: number): number {
  return value === (value | 0) ? value | 0 : value;
}
