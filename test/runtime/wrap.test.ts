import { expect, test } from "vitest";
import { usePrograms } from "./programs.ts";

const { run } = usePrograms();
const HOOKS = `
  const say = (...words) => void console.log(...words);
  const later = (...words) => new Promise(setImmediate).then(() => say(...words));
  const fail = (error) => { throw error; };
  class Span {
    before(call) { say("before", call.name, call.file, call.args.n); }
    after(call, result) { say("after", result); }
    onError(call, error) { say("onError", error); }
  }
  const post = (ret) => say("post", ret);
  const site = { name: "f", file: "a.js", context: Span, onExit: () => say("exit") };`;

function said(source) {
  const { out, err } = run(HOOKS + source, { env: { FNWRAP: "off" } });
  expect(err).toEqual([]);
  return out.join(", ");
}

test.each([
  ["wrap", ""],
  ["wrapAsync", "async"],
])("%s runs the hooks in order", (method, async) => {
  const text = said(`
    const wrapper = { before: () => (say("wrapper"), "!"), after: (result, state) => result + state };
    const decorator = (body) => (say("decorator"), body(), body());
    say(await fnwrap.${method}({ ...site, wrapper, decorator, bind: "mark" }, { n: 1 },
      ${async} ({ n, mark }) => (say("body", mark), n), post));`);
  expect(text).toBe(
    "before f a.js 1, wrapper, decorator, body !, body !, after 1!, post 1!, exit, 1!",
  );
});

test.each(["wrap", "wrapAsync"])("%s ends early, and outer hooks still run", (method) => {
  const text = said(`
    const wrapper = { before: (call) => call.return(undefined), after: () => say("unused") };
    await fnwrap.${method}({ ...site, wrapper }, { n: 1 }, () => say("unused"), post);`);
  expect(text).toBe("before f a.js 1, after undefined, post undefined, exit");
});

test.each([
  ["the body", "site, {}, () => fail(7), post", "onError 7, exit, caught 7"],
  ["post", "site, {}, () => 1, () => fail(7)", "after 1, exit, caught 7"],
  ["onExit", "{ ...site, onExit: () => fail(7) }, {}, () => 1", "after 1, caught 7"],
  [
    "a wrapper",
    "{ ...site, wrapper: { after: () => fail(7) } }, {}, () => 1",
    "onError 7, exit, caught 7",
  ],
])("a throw in %s goes on", (_, args, expected) => {
  const text = said(`
    try { fnwrap.wrap(${args}); } catch (error) { say("caught", error); }
    try { await fnwrap.wrapAsync(${args.replace("{}, ()", "{}, async ()")}); }
    catch (error) { say("caught", error); }`);
  expect(text).toBe(Array(2).fill(`before f a.js undefined, ${expected}`).join(", "));
});

test("async hooks and an async post are awaited", () => {
  const text = said(`
    class Txn { before() { return later("begin"); } after() { return later("commit"); } onError() { return later("undo"); } }
    const txn = { name: "f", asyncContext: Txn, wrapper: { async after() {} }, onExit: site.onExit };
    say(await fnwrap.wrapAsync(txn, {}, async () => (say("body"), 1), (ret) => later("post", ret)));
    await fnwrap.wrapAsync(txn, {}, async () => fail(7)).catch(say);`);
  expect(text).toBe("begin, body, commit, post 1, exit, 1, begin, undo, exit, 7");
});

test("a plain function's promise is passed on, unless it is followed", () => {
  const text = said(`
    const promise = Promise.resolve(1);
    say(fnwrap.wrap("f", {}, () => promise, (ret) => say(ret === promise)) === promise);
    await fnwrap.wrap({ name: "f", followPromises: true }, {}, () => promise, post);
    const call = fnwrap.wrapStart({ name: "f", followPromises: true }, {}, post);
    const followed = call.returns(promise);
    call.end();
    await followed;`);
  expect(text).toBe("true, true, post 1, post 1");
});

test("in place, hooks run at the start and the end", () => {
  const text = said(`
    function f(site, n) {
      const call = fnwrap.wrapStart(site, { n }, post);
      try { return call.returns(n || fail(7)); } catch (error) { throw call.threw(error); } finally { call.end(); }
    }
    f(site, 1);
    try { f(site, 0); } catch (error) { say("caught", error); }
    class Meddler { before(call) { call.args.n = 2; } }
    try { f({ ...site, context: Meddler }, 1); } catch (error) { say(error.name); }`);
  expect(text).toBe(
    "before f a.js 1, after 1, post 1, exit, before f a.js 0, onError 7, exit, caught 7, exit, TypeError",
  );
});
