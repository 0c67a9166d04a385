import type { FunctionRow } from "../../call.ts";
import { placeOf, sharedNames } from "../../place.ts";
import { button, byId, element } from "./dom.ts";
import { duration, number } from "./numbers.ts";

const MOST_ROWS = 1000;
const COLUMNS = {
  name: "Function",
  calls: "Calls",
  errors: "Threw",
  totalMicroseconds: "Total",
  selfMicroseconds: "Self",
};
type Column = keyof typeof COLUMNS;

/** The table of all functions, which also counts the calls that the page leaves out. */
export function showFunctions(functions: FunctionRow[], pick: (name: string) => void): void {
  const allSelf = functions.reduce((sum, row) => sum + row.selfMicroseconds, 0);
  const shared = sharedNames(functions);
  const body = element("tbody", "");
  const headers = Object.entries(COLUMNS).map(([column, label]) => {
    const header = element(
      "th",
      "",
      button("link", () => sortBy(column as Column), label),
    );
    header.dataset.column = column;
    return header;
  });

  function row(totals: FunctionRow): HTMLElement {
    const { name, calls, errors, totalMicroseconds: total, selfMicroseconds: self } = totals;
    const place = placeOf(totals);
    const link = button("link", () => pick(shared.has(name) ? `${name} ${place}` : name), name);
    const share = element("td", "share", duration(self));
    share.style.setProperty("--share", `${(self / (allSelf || 1)) * 100}%`);
    return element(
      "tr",
      "",
      element("td", "", link, element("span", "place", place)),
      element("td", "", number(calls)),
      element("td", "error", errors ? number(errors) : ""),
      element("td", "", duration(total)),
      share,
    );
  }

  function sortBy(column: Column): void {
    const sorted = functions.toSorted((a, b) =>
      column === "name" ? a.name.localeCompare(b.name) : b[column] - a[column],
    );
    body.replaceChildren(...sorted.slice(0, MOST_ROWS).map(row));
    const direction = column === "name" ? "ascending" : "descending";
    for (const header of headers) {
      header.ariaSort = header.dataset.column === column ? direction : null;
    }
  }

  sortBy("selfMicroseconds");
  const table = element("table", "", element("thead", "", element("tr", "", ...headers)), body);
  if (functions.length > MOST_ROWS) {
    table.createCaption().append(`The first ${number(MOST_ROWS)} of ${number(functions.length)}`);
  }
  byId("functions").replaceChildren(table);
}
