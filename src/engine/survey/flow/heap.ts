// The functions, objects and lists of a file, and what their properties may hold.
import type { Node } from "../../syntax/ast.ts";
import { ANY, isIndex, ITEM, type Key } from "./keys.ts";
import { type Cell, Solver } from "./cells.ts";

/** All the objects that one piece of code makes. A class's instances are one with its prototype. */
export interface Value {
  kind: "function" | "class" | "object" | "instance" | "list" | "map";
  node?: Node | undefined;
  fields: Map<Key, Values>;
  /** Stores what it is made with. Put off until a field is read. */
  build?: ((value: Value) => void) | undefined;
  /** Where a field is looked for as well: a superclass, or what is spread into it. */
  bases?: Values;
  /** What evaluates the body of a function, and what it found the function to return. */
  maker?: object | undefined;
  result?: Values;
}

export const isCollection = ({ kind }: Value): boolean => kind === "list" || kind === "map";

export type Values = Cell<Value>;
/** Working out a cell is put off until it is needed. */
export type Lazy = () => Values;

/** The field that has what was stored under an unknown key. `ANY` has what every key has. */
const UNPLACED: Key = ITEM;

export class Heap extends Solver<Value> {
  readonly #reads = new Map<Values, Map<Key, Values>>();

  /** A cell with one new value. */
  make(kind: Value["kind"], build?: Value["build"], node?: Node, maker?: object): Values {
    const cell = this.cell();
    this.add(cell, { kind, node, fields: new Map(), build, maker });
    return cell;
  }

  listOf(items: Lazy, kind: "list" | "map" = "list"): Values {
    return this.make(kind, (list) => this.store(list, ANY, items));
  }

  /** `[key, value]`, where the key is taken to be no function. */
  pairOf(second: Lazy): Values {
    return this.make("list", (pair) => this.store(pair, "1", second));
  }

  union(...sources: readonly Lazy[]): Values {
    const cell = this.cell();
    sources.forEach((source) => this.feed(cell, source));
    return cell;
  }

  /** All that `each` gives for the values of `source`. */
  flatMap(source: Values, each: (value: Value) => Values): Values {
    if (source === this.nothing) return source;
    return this.cell((cell) => this.watch(source, (value) => this.feed(cell, () => each(value))));
  }

  /** A hidden field, such as a class's method, is found only by its name. */
  store(value: Value, key: Key, source: Lazy, hidden = false): void {
    this.feed(this.#field(value, key === ANY ? UNPLACED : key), source);
    // Else a printer that goes through every key would seem to reach most of a program.
    if (!hidden && value.kind !== "instance") this.feed(this.#field(value, ANY), source);
  }

  inherit(value: Value, base: Lazy): void {
    this.feed((value.bases ??= this.cell()), base);
  }

  /** The same cell each time, so that `a.b` is worked out once. */
  read(source: Values, key: Key): Values {
    if (source === this.nothing) return source;
    if (!this.#reads.has(source)) this.#reads.set(source, new Map());
    const reads = this.#reads.get(source)!;
    if (!reads.has(key)) {
      const cell =
        typeof key === "number"
          ? this.listOf(() => this.flatMap(source, (value) => this.#itemsFrom(value, key)))
          : this.flatMap(source, (value) => this.get(value, key));
      reads.set(key, cell);
    }
    return reads.get(key)!;
  }

  get(value: Value, key: Key): Values {
    const { build } = value;
    value.build = undefined;
    build?.(value);
    if (key === ITEM && !isCollection(value)) return this.nothing;
    if (key !== ITEM) return this.#field(value, key);
    const items = this.#field(value, ANY);
    return value.kind === "map" ? this.pairOf(() => items) : items;
  }

  #itemsFrom(list: Value, index: number): Values {
    const unplaced = this.#field(list, UNPLACED);
    this.get(list, ANY);
    const later = [...list.fields].filter(([key]) => typeof key === "string" && +key >= index);
    return this.union(
      () => unplaced,
      ...later.map(
        ([, field]) =>
          () =>
            field,
      ),
    );
  }

  #field(value: Value, key: Key): Values {
    const known = value.fields.get(key);
    if (known) return known;
    const field = this.cell((cell) => {
      const { bases } = value;
      if (bases && key !== UNPLACED) this.feed(cell, () => this.read(bases, key));
      // `list[0]` may be what was pushed, but `user.name` is hardly what `user[key] = f` stored.
      if (isIndex(key)) this.feed(cell, () => this.#field(value, UNPLACED));
    });
    value.fields.set(key, field);
    return field;
  }
}
