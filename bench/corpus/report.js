import { transforms } from "./check.js";

const FAULT_LINES = 12;
const FAULT_WIDTH = 300;

function skipsByCode(skipped) {
  const codes = skipped.map((skip) => skip.code).sort();
  const count = (code) => codes.filter((other) => other === code).length;
  return [...new Set(codes)].map((code) => `${code} ${count(code)}`).join(", ") || "0";
}

function testsCell({ before, faults }) {
  if (!before.tests) return "–";
  const passed = before.tests.filter((test) => test.passed).length;
  return `${passed - faults["broken test"].length} of ${passed}`;
}

/** Rounded down, so that 100% means all. */
const percent = (part, whole) => `${Math.floor((1000 * part) / whole) / 10}%`;

const COLUMNS = {
  package: (row) => row.spec,
  transform: (row) => row.transform,
  wrapped: ({ wrapped, skipped }) => `${wrapped} (${percent(wrapped, wrapped + skipped.length)})`,
  skipped: (row) => skipsByCode(row.skipped),
  "failed files": (row) => row.faults["failed file"].length,
  "new type errors": (row) => row.faults["new type error"]?.length ?? "–",
  "changed `.d.ts`": (row) => row.faults["changed declarations"]?.length ?? "–",
  "tests still passing": testsCell,
  "bytes restored": ({ faults }) => (faults["not restored"].length === 0 ? "all" : "no"),
};

/** One row for the transforms of a package whose results read the same. */
function collapse(rows) {
  const groups = new Map();
  for (const row of rows) {
    const key = JSON.stringify(
      Object.values(COLUMNS).map((cell) => cell({ ...row, transform: "" })),
    );
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  return [...groups.values()].map((group) => {
    const names = group.map((row) => row.transform);
    const isAll = Object.keys(transforms).every((name) => names.includes(name));
    return { ...group[0], transform: isAll ? "all" : names.join(", ") };
  });
}

export function markdownTable(results) {
  const rows = collapse(results);
  const columns = Object.entries(COLUMNS).map(([title, cell]) => {
    const cells = rows.map((row) => String(cell(row)));
    const width = Math.max(title.length, ...cells.map((text) => text.length));
    return [title, "-".repeat(width), ...cells].map((text) => text.padEnd(width));
  });
  return columns[0]
    .map((_, line) => `| ${columns.map((cells) => cells[line]).join(" | ")} |`)
    .join("\n");
}

export const describeFaults = ({ faults }) =>
  Object.entries(faults).flatMap(([kind, found = []]) =>
    found.map((fault) => {
      const lines = fault.split("\n", FAULT_LINES).map((line) => line.slice(0, FAULT_WIDTH));
      return `  ${kind}: ${lines.join("\n    ")}`;
    }),
  );

export const describeSkips = ({ skipped }) =>
  skipped.map((skip) => `  skipped: ${skip.path}:${skip.line} ${skip.name} (${skip.code})`);
