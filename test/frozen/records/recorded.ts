/** Documented. */
export function plain(a: number): number /* fnwrap:type-error wrap nphvev */ /* fnwrap:type-error trace */ {
  return a;
}
// @ts-expect-error -- on the next line
export const arrow = (a: Missing) /* fnwrap:type-error wrap nphvev */ /* fnwrap:type-error trace */ => a;
export const typed = async (a: number): Promise<number> /* fnwrap:type-error wrap nphvev */ /* fnwrap:type-error trace */ => {
  return a;
};
export const bare = () /* fnwrap:type-error wrap nphvev */ /* fnwrap:type-error trace */ => ({ a: 1 });
export function outer(inner = 1) /* fnwrap:type-error wrap nphvev */ /* fnwrap:type-error trace */ {
  return inner;
}
export class Shelf {
  constructor() /* fnwrap:type-error wrap nphvev */ /* fnwrap:type-error trace */ {}
  get size() /* fnwrap:type-error wrap nphvev */ /* fnwrap:type-error trace */ {
    return 1;
  }
  // eslint-disable-next-line
  add<Item>(item: Item) /* fnwrap:type-error wrap nphvev */ /* fnwrap:type-error trace */ {
    return item;
  }
}
