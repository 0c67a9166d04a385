import { type Palette, PLAIN } from "../call-lines.ts";
import type { Totals } from "../call.ts";
import { distinctTraces } from "../input.ts";
import { readTraces } from "../read.ts";
import { chooseRows, type Filters, hintFor } from "./filters.ts";
import { Rows } from "./rows.ts";
import { type Section, sectionsOf } from "./sections.ts";
import { Trees } from "./trees.ts";
import { writeLines } from "./write-lines.ts";

export interface Shown extends Totals {
  /** Whether anything was written. */
  matched: boolean;
  /** Why nothing was, if the trace lacks what a filter needs. */
  hint?: string;
  /** Attempts with a verdict, whatever the filters. None if the runner is not known. */
  tests: number;
  failedTests: number;
}

/** Writes the calls that the filters choose, as trees. */
export async function show(
  traces: readonly string[],
  filters: Filters,
  stream: NodeJS.WritableStream,
  palette: Palette = PLAIN,
): Promise<Shown> {
  const rows = new Rows();
  const { store } = rows;
  try {
    const totals = await readTraces([...distinctTraces(traces).values()], [rows]);
    const trees = new Trees(rows, chooseRows(rows, filters), palette, filters.slow !== undefined);
    const sections = sectionsOf(store, trees, filters, palette);
    await writeLines(stream, linesOf(sections, trees));
    const matched = sections.length > 0;
    return {
      ...totals,
      matched,
      hint: matched ? undefined : hintFor(rows, filters),
      tests: store.tests.size,
      failedTests: [...store.tests].filter(({ verdict }) => verdict === "failed").length,
    };
  } finally {
    store.close();
  }
}

function* linesOf(sections: readonly Section[], trees: Trees): Generator<string> {
  for (const [position, { headings, group }] of sections.entries()) {
    if (position > 0) yield "";
    yield* headings;
    if (group) yield* trees.lines(group);
    else yield "It called no traced function.";
  }
}
