import { expect, test } from "vitest";
import { Project } from "../support/project.ts";

const EVENT = `it's "paid" */ \${x}\\`;
const SERVER = `import { EventEmitter } from "node:events";
const bus = new EventEmitter();
// fnwrap-ignore
const app = { get: (path, handle) => handle(path) };
bus.on(${JSON.stringify(EVENT)}, (order) => {
  console.log(order);
});
app.get("/orders/:id", () => bus.emit(bus.eventNames()[0], 7));
`;
const shop = () => new Project({ "src/main.js": SERVER, "tsconfig.json": null });

test("names stay text, and a filter selects by them", () => {
  const project = shop();
  project.fnwrap("add-trace", "src");
  const entered = (FNWRAP_FILTER: string) =>
    project.node(["src/main.js"], { env: { FNWRAP_FILTER } }).err.match(/(?<=Entering ).*(?=\()/g);
  expect(entered("GET /orders/:id")).toEqual(["GET /orders/:id"]);
  expect(entered("-GET *")).toEqual([`on ${EVENT}`]);
});

test("a command that reaches less says so, and takes what is asked for by name", () => {
  const project = shop();
  const stderr = (...args: string[]) => project.try(["add-context", "--dry", ...args]).err;
  expect(stderr("src")).toContain("--reach all would take 2 more functions");
  expect(stderr("src", "--reach", "all")).not.toContain("would take");
  expect(stderr("src/main.js:6")).toContain("no function matches here without --reach all");
  expect(stderr("src", "--enable", "GET *", "--reach", "basic")).toContain("without --reach all");
  expect(project.selected("add-context", "src", "--enable", "GET *")).toEqual(["GET /orders/:id"]);
});

test("a diff and a stack select a handler", () => {
  const project = shop();
  project.commit();
  project.write("src/main.js", SERVER.replace("console.log(order)", "throw new Error(order)"));
  expect(project.selected("add-trace", "--changed")).toEqual([`on ${EVENT}`]);
  expect(project.selected("add-context", "--changed")).toEqual([]);
  project.write("crash.txt", project.node(["src/main.js"]).err);
  expect(project.selected("add-trace", "--from-stack", "crash.txt")).toEqual([
    "GET /orders/:id",
    `on ${EVENT}`,
  ]);
});
