/** Documented. */
export function plain(a: number): number {
  return a;
}
// @ts-expect-error -- on the next line
export const arrow = (a: Missing) => a;
export const typed = async (a: number): Promise<number> => {
  return a;
};
export const bare = () => ({ a: 1 });
export function outer(inner = 1) {
  return inner;
}
export class Shelf {
  constructor() {}
  get size() {
    return 1;
  }
  // eslint-disable-next-line
  add<Item>(item: Item) {
    return item;
  }
}
