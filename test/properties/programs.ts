// Random programs that run and print, in random layouts.
import fc from "fast-check";

/** `#` stands for the function's name, `@` for its body. `call` prints what the function does. */
const KINDS = [
  { text: "function #(a, b = 2)@", call: "#(1)" },
  { text: "async function #({ a }, ...b)@", call: "await #({ a: 1 }, 2)", async: true },
  { text: "function* #(a, b)@", call: "[...#(1, 2)]", first: "yield a" },
  { text: "const # = function (a, b)@;", call: "#(0, 2), #.name, #.length" },
  { text: "const # = (a, b) =>@;", call: "#(1, 2)", arrow: true },
  { text: "const # = async (a, b) =>@;", call: "await #(1, 2)", arrow: true, async: true },
  { text: "const # = (a, b) =>@;", call: "#(3)", arrow: true, expression: true },
  { text: "const # = async (a, b) =>@;", call: "await #(3)", arrow: true, expression: true },
  { text: "const # = { run(a, b)@ };", call: "#.run(1, 2)" },
  { text: "const a# = 1, # = { get it()@ };", call: "#.it" },
  { text: "const # = { set it(a)@ };", call: "(#.it = 4)", bare: true },
  { text: "class # { constructor(a, b)@ }", call: "typeof new #(1, 2)", bare: true },
  {
    text: "class # extends Map { constructor(a)@ }",
    call: "new #(1).size",
    bare: true,
    first: "super()",
  },
  { text: "class # { static async *all(a, b)@ }", call: "await #.all(1).next()", first: "yield a" },
];

const EXPRESSIONS = [
  "a + 1",
  "a !== null",
  "typeof a === 'number' &&\n→a > 0",
  "({\n→a,\n→b,\n})",
  "[a].map((x) => x * 2)",
  "[a].map((x) => {\n→return x;\n})",
  "`one⏎  two ${a}⏎`",
  "'one \\⏎  two'",
  "`one⏎  ${[a].map((x) =>\n→x + 1)} ${[a].map((x) => x + 2)}⏎`",
  "(log(a), b)",
  "(\n→a // why\n)",
];

const STATEMENTS = [
  "log(a, b);",
  "// a note",
  "/* one\n * two */",
  "",
  " ",
  "a = [a].map(() => a).length;",
  "if (a === 0) throw new Error('zero');",
  "if (a === 5) return;",
  ";[a].forEach(log);",
  "try {\n→log(a);\n} finally {\n→log('done');\n}",
  "log(`x⏎\ty⏎`);",
  "var b = b || 7;",
];

const layout = fc.record({
  // The first level of indentation, and the others. Bundles mix them.
  units: fc.constantFrom(["  ", "  "], ["    ", "    "], ["\t", "\t"], ["\t", "  "], ["  ", "\t"]),
  eol: fc.constantFrom("\n", "\r\n", "mixed"),
  semicolons: fc.boolean(),
  bom: fc.constantFrom("", "\uFEFF"),
  header: fc.constantFrom(
    "",
    "#!/usr/bin/env node\n",
    "// Copyright\n\n",
    "'use strict';\n",
    "/** Doc. */\n",
  ),
  end: fc.constantFrom("\n", ""),
});

const { fn } = fc.letrec((tie) => ({
  fn: fc.record({
    kind: fc.constantFrom(...KINDS),
    statements: fc.array(fc.constantFrom(...STATEMENTS), { maxLength: 3 }),
    inner: fc.option(tie("fn"), { maxDepth: 2, freq: 2, depthIdentifier: "fn" }),
    result: fc.option(fc.constantFrom(...EXPRESSIONS), { freq: 4 }),
    shape: fc.constantFrom(
      "lines",
      "lines",
      "lines",
      "one-line",
      "comment",
      "allman",
      "directive",
      "empty",
    ),
    gap: fc.constantFrom(" ", " ", " ", "\n→", "\n", "", "  ", " // why\n→", "\n→→"),
    touches: fc.boolean(),
  }),
}));

const indent = (text: string) => text.replace(/^(?=.)/gm, "→");

function printBody({ kind, statements, inner, result, shape, gap, touches }, name: string) {
  if (kind.expression) {
    const expression = result ?? "a";
    return gap + (gap.includes("→") ? expression.replaceAll("\n", "\n→") : expression);
  }
  if (shape === "empty" && kind.first !== "super()")
    return ` {${gap.includes("//") ? "" : gap.trim() === gap ? "" : gap}}`;
  const tight = touches && /^[([`']/.test(result ?? "");
  const lines = [
    ...(shape === "directive" && kind.text.includes("(a, b)") ? ["'use strict';"] : []),
    ...(kind.first ? [`${kind.first};`] : []),
    ...statements,
    ...(inner && (kind.async || !inner.kind.call.includes("await"))
      ? [printFunction(inner, `${name}i`)]
      : []),
    ...(result && !kind.bare ? [`return${tight ? "" : " "}${result};`] : []),
  ];
  if (shape === "one-line")
    return ` { ${lines.filter((line) => !line.startsWith("//")).join(" ")} }`;
  const opening = { comment: " { // first", allman: "\n{" }[shape] ?? " {";
  return `${opening}\n${indent(lines.join("\n"))}\n}`;
}

function printFunction(description, name: string): string {
  const { text, call } = description.kind;
  const body = printBody(description, name);
  const declaration = text.replaceAll("#", name).replace("@", () => body);
  const use = `try {\n→log(${call.replaceAll(
    "#",
    name,
  )});\n} catch (error) {\n→log(error.message);\n}`;
  return `${declaration}\n${use}`;
}

export const program = fc
  .tuple(fc.array(fn, { minLength: 1, maxLength: 3 }), layout)
  .map(([functions, { units, eol, semicolons, bom, header, end }]) => {
    const parts = functions.map((description, index) => printFunction(description, `f${index}`));
    let text = `${header}let a = 9, b = 8;\n${parts.join("\n\n")}\nexport {};${end}`;
    if (!semicolons) text = text.replace(/;(?=\n|$)/g, "");
    let count = 0;
    const lineBreak = () => (eol !== "mixed" ? eol : count++ % 3 ? "\n" : "\r\n");
    return (
      (header.startsWith("#!") ? "" : bom) +
      text
        .replace(/→(→*)/g, (_, more) => units[0] + units[1].repeat(more.length))
        .replace(/[\n⏎]/g, lineBreak)
    );
  });
