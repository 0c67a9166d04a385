import { expect, test } from "vitest";
import { isReact, surveyOf } from "../../src/engine/index.ts";
import { rewrite } from "../support/rewrite.ts";

const file = { path: "src/cart/index.tsx" };
const trace = (code: string, options = {}, context = {}) =>
  rewrite("add-trace", code, options, { ...file, ...context });

test.each<[string, ...string[]]>([
  ["const Button = memo(forwardRef(() => null));", "Button"],
  ["const save = (await debounce((() => 1) as F)) satisfies G;", "save"],
  ["class A { b = debounce(() => 1); c() { this.d = once(() => 2); } }", "A.b", "A.c", "A.d"],
  ["const api = { get: cached(() => 1) };", "api.get"],
  ["const pick = given ?? (() => 1);", "pick"],
  ["const code = string().refine((s) => s).optional();", "code/refine"],
  ["const Row = memo(() => null, (a, b) => a === b);", "Row", "Row/memo"],
  ["export default memo(() => null);", "cart"],
  ["export default function () {}", "cart"],
  ['app.get("/a/:id", [(a) => a], asyncHandler(async (b) => b));', "GET /a/:id", "GET /a/:id"],
  ['app.route("/a").get((a) => a).post((a) => a);', "GET /a", "POST /a"],
  ['router.del("user", "/users/:id", (a) => a);', "DELETE /users/:id"],
  ["const all = [http.put(`${env.API}/a/${id}`, (a) => a)];", "PUT /a/{id}"],
  [
    'app.get(["/a", /b/], (a) => a); app.get(paths.home, (a) => a);',
    "GET /a|/b/",
    "GET paths.home",
  ],
  ['app.on("PURGE", "/a", (a) => a);', "PURGE /a"],
  ['app.use((a) => a); app.use("/admin", (a) => a);', "app.use", "app.use /admin"],
  [
    'const off = bus.once("paid", () => 1); bus.on(Events.Sent, () => 1);',
    "on paid",
    "on Events.Sent",
  ],
  ["const A = () => rows.map(() => <a onClick={wrap(() => 1)} />);", "A", "A/onClick"],
  ["const A = () => <Form>{() => <a ref={() => {}} />}</Form>;", "A", "A/Form", "A/ref"],
  [
    "function A() { useEffect(() => { const id = setTimeout(() => setN((n) => n)); return () => id; }); }",
    ...["A", "A/useEffect", "A/setTimeout", "A/setN", "A/useEffect/cleanup"],
  ],
  ["const stop = watch(a, () => 1); $effect.pre(() => 1);", "module/watch", "module/$effect.pre"],
  ["const add = (a) => (b) => a + b;", "add", "add/return"],
  ["function* a() { return (b) => b; }", "a", "a/return"],
  ["const a = (x: unknown) => isText(x, () => 1);", "a"],
  ["const a = b.map(wrap(() => 1)), c = Array.from(d, () => 1), e = f.replace(g, () => 1);"],
  ["const a = await new Promise(() => 1).then(() => 2), b = (() => 3)();"],
  ['cache.get("key", () => 1); describe("a", () => { test("b", () => {}); });'],
  ["const provider = { useExisting: forwardRef(() => Service) };"],
])("%s", (statements, ...names) => {
  const source = `${statements}\nexport {};\n`;
  const { code, functions } = trace(source);
  expect(functions).toEqual(names);
  expect(trace(code).code).toBe(code);
  expect(rewrite("unwrap", code, {}, file)).toMatchObject({ code: source, functions: names });
});

const SHOP = `const save = debounce(() => 1);
export function start() {
  bus.on("paid", () => {
    save();
  });
}
namespace Shapes.Flat { export function area() {} }
export { save };
`;

test.each([
  [{ reach: "basic" }, ["start", "area"]],
  [{ enable: ["on paid", "save"] }, ["save", "on paid"]],
  [{ disable: ["on *", "Shapes.*"] }, ["save", "start"]],
  [{ enable: ["Flat.area"] }, ["area"]],
  [{ exported: true }, ["save", "start", "area"]],
])("%j selects %j", (options, names) => {
  expect(trace(SHOP, options).functions).toEqual(names);
});

test("a line means the handler if that is in reach, and for unwrap if it is wrapped", () => {
  const around = (code: string) => {
    const line = code.split("\n").findIndex((text) => text.includes("save();")) + 1;
    return { ...file, lines: [[line, line] as const] };
  };
  for (const [name, wrapped] of [
    ["add-trace", "on paid"],
    ["add-context", "start"],
  ]) {
    const { code, functions } = rewrite(name, SHOP, {}, around(SHOP));
    expect(functions).toEqual([wrapped]);
    expect(rewrite("unwrap", code, {}, around(code)).code).toBe(SHOP);
  }
});

test.each([
  ["add-trace", { anonymous: true }],
  ["wrap-with", { anonymous: true, pre: "console.log($fn)" }],
])("%s leaves a wrapper that has the plain name", (name, options) => {
  const source = 'export default () => rows.map(() => 1);\napp.get("/a", () => 2);\n';
  const { code } = rewrite(name, source, options, file);
  const older = code.replaceAll('"cart', '"default').replace("GET /a", "module/get");
  const sealed =
    name === "add-trace"
      ? older
      : rewrite(name, source.split("\n")[0], options, { path: "default.tsx" }).code;
  expect(sealed).toContain('"default/map"');
  expect(rewrite(name, sealed, options, file).code).toBe(sealed);
  expect(rewrite("unwrap", sealed, { enable: ["default"] }, file).functions).toEqual(["cart"]);
});

test.each([
  ["export default memo(() => <p />);", true],
  ["export default () => <p />;", true],
  ["ui.row = observer(() => <p />);", true],
  ["const Row = useCallback(() => <p />);", false],
])("%s is a component: %s", (code, expected) => {
  expect(isReact(surveyOf(code, file).functions[0])).toBe(expected);
});
