import fs from "node:fs";
import type { WrappedRange } from "../../engine/index.ts";
import { decode } from "../files/encoding.ts";
import { isFile } from "../files/paths.ts";
import { remember } from "../remember.ts";
import type { FileResult } from "../result.ts";
import type { Target } from "../target.ts";
import type { Diagnostic } from "./compiler.ts";
import type { Mirror } from "./mirror.ts";

/** A function that the run would wrap. */
export interface Wrapper {
  file: string;
  id: number;
}

interface Draft {
  target: Target;
  wrappers: Map<number, Wrapper>;
  ranges: WrappedRange[];
}

/** Rewrites files in memory. */
export type DraftAll = (targets: readonly Target[]) => Promise<FileResult[]>;

/** Keeps the changed files in the mirror, each with some of its wrappers. */
export class Drafts {
  readonly #draftAll: DraftAll;
  readonly #mirror: Mirror;
  readonly #drafts = new Map<string, Draft>();
  readonly #lines = new Map<string, string[]>();

  constructor(
    draftAll: DraftAll,
    mirror: Mirror,
    targets: readonly Target[],
    results: FileResult[],
  ) {
    this.#draftAll = draftAll;
    this.#mirror = mirror;
    const byPath = new Map(targets.map((target) => [target.path, target]));
    for (const result of results) {
      const { path: file, draft } = result;
      const wrappers = new Map(draft!.ranges.map(({ id }) => [id, { file, id }]));
      this.#drafts.set(file, { target: byPath.get(file)!, wrappers, ranges: [] });
      this.#take(result);
    }
  }

  wrappersIn(file: string): Wrapper[] {
    return [...(this.#drafts.get(file)?.wrappers.values() ?? [])];
  }

  async leaveOut(out: ReadonlySet<Wrapper>): Promise<void> {
    const stale: Target[] = [];
    for (const [file, draft] of this.#drafts) {
      const typeErrors = this.wrappersIn(file).flatMap((it) => (out.has(it) ? it.id : []));
      if (String(typeErrors) === String(draft.target.typeErrors)) continue;
      draft.target = { ...draft.target, typeErrors };
      stale.push(draft.target);
    }
    for (const result of await this.#draftAll(stale)) {
      if (result.error !== null) throw new Error(result.error);
      this.#take(result);
    }
  }

  wrapperAround({ file, line, column }: Diagnostic): Wrapper | undefined {
    const draft = this.#drafts.get(file);
    const range = draft?.ranges.findLast(
      ({ start, end }) =>
        (start.line - line || start.column - column) <= 0 &&
        (end.line - line || end.column - column) > 0,
    );
    return range && draft!.wrappers.get(range.id);
  }

  /** The error's line, without its indentation. */
  textAt({ file, line }: Diagnostic): string {
    return remember(this.#lines, file, () => linesOf(this.#mirror.pathOf(file)))[line - 1] ?? "";
  }

  isInAddedImport(error: Diagnostic): boolean {
    if (!this.#drafts.has(error.file)) return false;
    const text = this.textAt(error);
    const imports = /(?:\bimport\b|\bconst [^=]*= require\()[^;]*/g;
    const found = [...text.matchAll(imports)].find(
      ({ 0: code, index }) => index < error.column && error.column <= index + code.length,
    );
    return found !== undefined && !linesOf(error.file).some((line) => line.includes(found[0]));
  }

  #take({ path, draft }: FileResult): void {
    this.#mirror.write(path, Buffer.from(draft!.bytes, "latin1"));
    this.#drafts.get(path)!.ranges = draft!.ranges;
    this.#lines.delete(path);
  }
}

function linesOf(file: string): string[] {
  const text = isFile(file) ? decode(fs.readFileSync(file)).text : "";
  return text.split(/\r\n|[\n\r\u2028\u2029]/).map((line) => line.trim());
}
