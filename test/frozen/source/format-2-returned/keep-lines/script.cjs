const fnwrap = require("./fnwrap.runtime.cjs"); function parse(text) { return fnwrap.context({ name: "parse", returned: true }, { text }, () => {
  return { ok: false, error: new Error("bad " + text) };
}); }

console.log(parse("x").error.stack.match(/context: .*/g));
