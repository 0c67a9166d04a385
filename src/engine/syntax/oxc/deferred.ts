// Types are most of a typed file's nodes and few are ever looked at, so they stay in the parser's
// memory until one of their fields is asked for. scripts/adapt-oxc.js puts this into oxc's reader.

/** Brings a file's nodes back into the parser's memory, if a later file has taken their place. */
export type Restore = () => void;

let restoreCurrent: Restore | undefined;

/** Says which file the parser's memory holds, if any. Nodes that are made from now on belong to it. */
export function setCurrent(restore: Restore | undefined): void {
  restoreCurrent = restore;
}

type Fields = Record<string, unknown>;

/** A class whose instances stand for the node that `read` makes of an address. */
export function deferredNode(
  type: string,
  fields: readonly string[],
  read: (address: number) => Fields,
): new (address: number, start: number, end: number) => object {
  class Deferred {
    declare readonly type: string;
    declare readonly start: number;
    declare readonly end: number;
    declare readonly address: number;
    declare readonly restore: Restore;
    declare node: Fields | undefined;

    constructor(address: number, start: number, end: number) {
      this.type = type;
      this.start = start;
      this.end = end;
      this.address = address;
      this.restore = restoreCurrent!;
      this.node = undefined;
    }
  }
  for (const field of fields.filter((name) => !/^(?:type|start|end)$/.test(name))) {
    Object.defineProperty(Deferred.prototype, field, {
      get(this: Deferred): unknown {
        if (!this.node) {
          if (this.restore !== restoreCurrent) this.restore();
          this.node = read(this.address);
        }
        return this.node[field];
      },
    });
  }
  return Deferred;
}
