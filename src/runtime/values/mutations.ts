// `--mutations`: which arguments print differently when the call ends than when it began.
import { type Facts, newPrinter, printValue } from "./print.ts";
import type { Printer } from "./printer.ts";
import { isObject } from "./reflect.ts";
import { secrecyOfParameter } from "./secret-names.ts";

export type Snapshot = Map<string, string>;

/** Without the call's known secrets, since learning of one changes how a value prints. */
export function snapshotOf(facts: Facts): Snapshot {
  const snapshot: Snapshot = new Map();
  for (const name of Object.keys(facts.args)) {
    const value = (facts.args as Record<string, unknown>)[name];
    if (!isObject(value) || value === globalThis || facts.site.hide?.includes(name)) continue;
    snapshot.set(name, printArgument(facts, name, newPrinter(facts.site)));
  }
  return snapshot;
}

/** `this = Cart { total: 8 }, log = ["tea"]` */
export function printChanged(facts: Facts & { before?: Snapshot }, printer: Printer): string {
  const changed: string[] = [];
  snapshotOf(facts).forEach((text, name) => {
    if (text !== facts.before!.get(name)) {
      changed.push(name + " = " + printArgument(facts, name, printer));
    }
  });
  return changed.join(", ");
}

function printArgument({ args, site }: Facts, name: string, printer: Printer): string {
  const value = (args as Record<string, unknown>)[name];
  return printValue(value, printer, secrecyOfParameter(name, site, printer));
}
