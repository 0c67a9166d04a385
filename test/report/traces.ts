import { Project } from "../support/project.ts";

const line = (fields) => `${JSON.stringify({ v: 1, writer: "7.0.a", ...fields })}\n`;

/** Events with times that a test chooses, in microseconds. */
export const enter = (time, id, parent, name, rest = {}) =>
  line({ time, event: "enter", id, parent, name, args: "", ...rest });
export const exit = (time, id, rest = {}) =>
  line({ time, event: "return", id, name: "", value: "", ...rest });

export const withTrace = (...parts) => new Project({ "t.jsonl": parts.join("") });

/** A project whose `main.js` has its functions traced. */
export function traced(source) {
  const project = new Project({ "main.js": source });
  project.fnwrap("add-trace", "main.js");
  return project;
}

export const record = (project) => project.node(["main.js"], { env: { FNWRAP_OUT: "t.jsonl" } });

export const reportOf = (project, ...traces) =>
  JSON.parse(project.fnwrap("report", "--json", ...(traces.length ? traces : ["t.jsonl"])).out);

/** Some fields of each function's row, by name. */
export const fieldsOf = ({ functions }, ...fields) =>
  Object.fromEntries(functions.map((row) => [row.name, fields.map((field) => row[field])]));

export function chromeOf(project) {
  project.fnwrap("report", "t.jsonl", "--chrome", "t.json");
  return JSON.parse(project.read("t.json")).traceEvents;
}
