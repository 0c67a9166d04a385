function parse(text) {
  return { ok: false, error: new Error("bad " + text) };
}

console.log(parse("x").error.stack.match(/context: .*/g));
