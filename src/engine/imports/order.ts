// How a project orders and groups its imports. It is learnt from the imports that are there, since
// a linter's settings are code, and often in another package.

/** One of the imports that a file starts with. */
export interface ListedImport {
  specifier: string;
  /** `import "./a.css"` has no place in the order, and `import type` may have one of its own. */
  role: "value" | "type" | "effect";
  /** An empty line follows it. */
  isApart: boolean;
}

/** For each question that some imports answer, how many more say yes than no. */
export type Habits = ReadonlyMap<string, number>;

/** In the order that most linters default to. */
const GROUPS = Object.values({
  builtin:
    /^(?:node:|(?:assert|child_process|crypto|events|fs|https?|net|os|path|stream|url|util)(?:\/|$))/,
  package: /^(?![.~#$]|@\/|src\/)/,
  alias: /^(?!\.)/,
  parent: /^\.\.(?:\/|$)/,
  sibling: /^/,
});

const groupOf = (specifier: string): number => GROUPS.findIndex((it) => it.test(specifier));
const pair = (a: number, b: number): string => `${Math.min(a, b)} ${Math.max(a, b)}`;

/** Folder by folder, with `..` before any name. */
function alphabetical(a: string, b: string, ignoresCase: boolean): number {
  const left = (ignoresCase ? a.toLowerCase() : a).replaceAll("/", "\0");
  const right = (ignoresCase ? b.toLowerCase() : b).replaceAll("/", "\0");
  return left < right ? -1 : Number(left > right);
}

export function learnHabits(files: readonly (readonly ListedImport[])[]): Habits {
  const votes = new Map<string, number>();
  const vote = (question: string, yes: boolean): void =>
    void votes.set(question, (votes.get(question) ?? 0) + (yes ? 1 : -1));
  for (const imports of files) {
    if (imports.length > 0) vote("line before code", imports.at(-1)!.isApart);
    for (const [index, { specifier, role, isApart }] of imports.entries()) {
      const next = imports.at(index + 1);
      if (role !== "value" || next?.role !== "value") continue;
      const [a, b] = [groupOf(specifier), groupOf(next.specifier)];
      if (a !== b) {
        vote(`usual order ${pair(a, b)}`, a < b);
        vote(`line between ${pair(a, b)}`, isApart);
        vote("line between groups", isApart);
        continue;
      }
      const [folded, exact] = [true, false].map((it) =>
        alphabetical(specifier, next.specifier, it),
      );
      if (folded !== exact) vote("ignores case", folded < 0);
    }
  }
  return votes;
}

/** Answers from the first of the habits that has an answer. */
export class ImportOrder {
  readonly #habits: readonly Habits[];

  constructor(habits: readonly Habits[]) {
    this.#habits = habits;
  }

  compare(a: string, b: string): number {
    const [left, right] = [groupOf(a), groupOf(b)];
    if (left === right) return alphabetical(a, b, this.#ask("ignores case") ?? true);
    return (this.#ask(`usual order ${pair(left, right)}`) ?? true) ? left - right : right - left;
  }

  /** Whether an empty line stands between two imports, or between the last one and the code. */
  areApart(a: string, b: string | undefined): boolean {
    if (b === undefined) return this.#ask("line before code") ?? false;
    const [left, right] = [groupOf(a), groupOf(b)];
    if (left === right) return false;
    return (
      this.#ask(`line between ${pair(left, right)}`) ?? this.#ask("line between groups") ?? false
    );
  }

  #ask(question: string): boolean | undefined {
    const votes = this.#habits.map((habits) => habits.get(question)).find(Boolean);
    return votes === undefined ? undefined : votes > 0;
  }
}
