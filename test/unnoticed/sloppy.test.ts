import { expect, test } from "vitest";
import { beforeAndAfter, STACKS } from "./commands.ts";

const SLOPPY = `function calculate(rate, code) { eval("var rate;"); return eval(code); }
async function calculateLater(rate, code) { eval("var rate;"); return eval(code); }
function withHelper(rate) { function half() { return rate / 2; } eval("var rate, half;"); return half(); }
function count() { var arguments = [].slice.call(arguments); return arguments.length; }
function pick(choose) { if (!choose) { function choose() {} } return typeof choose; }
async function pickLater(choose) { { function choose() {} } return choose; }
function twice() { function v() { return 1; } { function v() { return 2; } } return v(); }
function aliased(a) { function a() {} return typeof arguments[0]; }
function clamp(error) { var limit = error; try { throw 1; } catch (error) {} return limit; }
function labelled() { first: function v() { return 3; } var v; return v(); }
function viaEval(a) { setImmediate(() => {}); a = 9; return eval("arguments[0]"); }
const box = { set size(n) { return n * 2; } };
module.exports = Promise.all([
  calculate(3, "rate * 2"), calculateLater(4, "rate"), withHelper(8), count(1, 2), pick(7), pickLater(5),
  twice(), aliased(1), clamp(6), Object.getOwnPropertyDescriptor(box, "size").set(5), labelled(), viaEval(1),
]).then(console.log);
`;

test.each(Object.entries(STACKS))(
  "sloppy code gives the same values under %s",
  (name, commands) => {
    const { before, after, skipped } = beforeAndAfter("main.cjs", SLOPPY, commands);
    expect(before.replace(/\s+/g, "")).toBe("[6,4,4,2,'number',5,2,'function',6,10,3,9]");
    expect(after).toBe(before);
    // No closure and no block leaves these as they are. In place, an async function is no trouble.
    const later = name === "context" ? [] : ["calculateLater: redeclared-parameter"];
    const hopeless = ["withHelper: declaration-clash", "aliased: declaration-clash", ...later];
    expect(new Set(skipped)).toEqual(new Set(hopeless));
  },
);
