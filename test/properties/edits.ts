// Functions in each form, and what people do to them. An edit is made to the text, wrapped or not.

export interface Sample {
  path: string;
  source: string;
}

const CALL = "\nlog(await outcome(() => job(1, 2)));\n";
const BODY = "  step(first);\n  return first + 1;\n";
const PARAMETERS = "(first: number, second: number)";

const FUNCTIONS: Record<string, Sample> = {
  declaration: { path: "a.ts", source: `function job${PARAMETERS}: number {\n${BODY}}${CALL}` },
  untyped: { path: "a.js", source: `function job(first, second) {\n${BODY}}${CALL}` },
  "one line": {
    path: "a.ts",
    source: `function job${PARAMETERS} { step(first); return first + 1; }${CALL}`,
  },
  expression: { path: "a.ts", source: `const job = ${PARAMETERS} => step(first) + 1;${CALL}` },
  async: { path: "a.ts", source: `async function job${PARAMETERS} {\n${BODY}}${CALL}` },
  generator: { path: "a.ts", source: `function* job${PARAMETERS} {\n${BODY}}${CALL}` },
  empty: { path: "a.ts", source: `function job${PARAMETERS} {}${CALL}` },
  method: {
    path: "a.ts",
    source: `class Shop {\n  job${PARAMETERS} {\n${BODY.replace(/^ /gm, "   ")}  }\n}\nlog(await outcome(() => new Shop().job(1, 2)));\n`,
  },
  constructor: {
    path: "a.ts",
    source: `class Shop {\n  constructor${PARAMETERS} {\n    step(first);\n  }\n}\nlog(await outcome(() => typeof new Shop(1, 2)));\n`,
  },
  hook: {
    path: "a.ts",
    source: `function useJob${PARAMETERS} {\n  useState(0);\n${BODY}}\nlog(await outcome(() => useJob(1, 2)));\n`,
  },
  vue: {
    path: "a.vue",
    source: `<script setup lang="ts">\nfunction job${PARAMETERS}: number {\n${BODY}}${CALL}</script>\n`,
  },
};

// With --keep-lines the import shares the first statement's line, which the edits must not depend on.
export const SAMPLES = Object.fromEntries(
  Object.entries(FUNCTIONS).map(([name, { path, source }]) => [
    name,
    { path, source: source.replace(/^(<script.*\n)?/, "$&step(0);\n") },
  ]),
);

type Edit = (text: string) => string;

const replacing =
  (...pairs: [RegExp | string, string][]): Edit =>
  (text) =>
    pairs.reduce((result, [from, to]) => result.replace(from, to), text);

/** An edit that needs something of the function. */
const given =
  (pattern: RegExp, edit: Edit): Edit =>
  (text) =>
    pattern.test(text) ? edit(text) : text;

const HEAD = /\(first(: number)?, second(: number)?\)/;
const STATEMENT = /step\(first\);/;
const before = (code: string): Edit =>
  given(/^(?:async )?function|^class/m, replacing([STATEMENT, `${code} $&`]));
const byHand = replacing(
  [HEAD, "(order$1, second$2)"],
  ["step(first)", "step(order)"],
  ["first + 1", "order + 1"],
);
const madeAsync = replacing(
  [/^function (?=job)|^ {2}(?=job\()|(?<=const job = )/m, "$&@"],
  [/(function )?@/, "async $1"],
  [/(?<=async function job.*?\)): number/, ": Promise<number>"],
);
const madeGenerator = replacing([/^function job/m, "function* job"], [/^ {2}job\(/m, "  *job("]);
const PLAIN = /^function job|^ {2}job\(/m;

export const EDITS: Record<string, Edit> = {
  "function renamed": replacing([/(?<!")\b(use)?[jJ]ob\b(?!")/g, "$1Task"], [/\bTask\b/g, "task"]),
  "class renamed": replacing([/(?<=class |new )Shop/g, "Store"]),
  "parameter renamed by hand": byHand,
  "parameter renamed by an editor": (text) =>
    byHand(text).replace(/(?<=\{\s+)first(?=,|\s+\})/g, "first: order"),
  "parameter added": replacing([HEAD, "(first$1, second$2, third = 3)"]),
  "parameter removed": replacing([HEAD, "(first$1)"]),
  "parameters reordered": replacing([HEAD, "(second$2, first$1)"]),
  "parameter destructured": replacing([HEAD, "(first$1, { length })"]),
  "return type changed": replacing([
    /(?<=[jJ]ob(?: = )?\(first: number, second: number\))(: number)?(?= \{| =>)/,
    ": any",
  ]),
  "return type removed": replacing([/(?<=second: number\)): number/, ""]),
  "type parameter added": replacing([
    /(?<=function job)\(first: number, second: number\)(: number)?/,
    "<T>(first: number, second: T): T | number",
  ]),
  "made async": madeAsync,
  "made async, and awaits": given(/^function job|^ {2}job\(|const job/m, (text) =>
    madeAsync(text).replace("step(first)", "step(await first, await { first })"),
  ),
  "no longer async": replacing(["async function job", "function job"]),
  "made a generator": given(PLAIN, (text) =>
    before("yield first; yield { first }; yield* [];")(madeGenerator(text)),
  ),
  "no longer a generator": replacing(["function* job", "function job"]),
  "uses this and arguments": before("log(typeof this, arguments.length);"),
  "reassigns a parameter": before("first += 1; [0].map(() => first);"),
  "returns early": given(/\bjob|useJob/, before("if (first === 1) return 7;")),
  "returns nothing early": before("if (first === 1) return;"),
  "became a hook": given(/^function job/m, (text) =>
    before("useState(0);")(text.replace(/(?<!")\bjob\b(?!")/g, "useJob")),
  ),
  "no longer a hook": replacing([/ *useState\(0\);\n/, ""]),
  "turned into text": given(/^function job/m, replacing([/^log\(await/m, "job.toString();\n$&"])),
};
