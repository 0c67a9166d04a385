import { pathToFileURL } from "node:url";
import { expect, type TestContext } from "vitest";
import { openPage } from "../support/browser.ts";
import { Project } from "../support/project.ts";

/** A call whose times are in microseconds. Without `end` it never exits. */
export interface Call {
  name: string;
  start: number;
  end?: number;
  args?: string;
  value?: string;
  changed?: string;
  threw?: boolean;
  kind?: string;
  callees?: Call[];
}

export const line = (fields: object, pid = 7) =>
  `${JSON.stringify({ v: 1, writer: `${pid}.0.a`, time: 0, ...fields })}\n`;

export function traceOf(calls: Call[], pid?: number) {
  const events: { time: number; [field: string]: unknown }[] = [];
  let ids = 0;
  const add = (call: Call, parent: number) => {
    const { name, start, end, args = "", value = "undefined", threw, kind, callees = [] } = call;
    const id = ++ids;
    events.push({ time: start, event: "enter", id, parent, name, args, kind });
    for (const callee of callees) add(callee, id);
    if (end === undefined) return;
    events.push({
      time: end,
      event: threw ? "throw" : "return",
      id,
      name,
      value,
      changed: call.changed,
    });
  };
  for (const call of calls) add(call, 0);
  events.sort((a, b) => a.time - b.time);
  return events.map((event) => line(event, pid)).join("");
}

export const openTrace = (context: TestContext, trace: string, file = "trace.jsonl") =>
  openReport(context, new Project({ [file]: trace }), file);

/** Writes the page of a project's trace and opens it from the disk, as a user does. */
export async function openReport(context: TestContext, project: Project, file = "trace.jsonl") {
  project.fnwrap("report", file, "--html", "out.html");
  const { page, logged, errors } = await openPage(context);
  const url = pathToFileURL(project.path("out.html")).href;
  const requests: string[] = [];
  page.on("request", (request: { url(): string }) => requests.push(request.url()));
  await page.goto(url);
  await page.waitForSelector("main[aria-busy=false]");

  // The page draws in the next frame, and a scroll that this causes is drawn in the one after.
  const drawn = () =>
    page.evaluate("new Promise((r) => requestAnimationFrame(() => requestAnimationFrame(r)))");
  const texts = async (selector: string): Promise<string[]> => {
    await drawn();
    expect(errors).toEqual([]);
    return page.locator(selector).allTextContents();
  };
  const text = async (selector: string) => (await texts(selector)).join("\n");
  return {
    page,
    url,
    requests,
    logged,
    texts,
    text,
    rows: () => texts(".row .name"),
    selected: () => text(".row[aria-selected=true] :is(.name, .args)"),
    async press(...keys: string[]) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async search(query: string) {
      await page.fill("#search", query);
      await page.waitForSelector("#matches output:not(:empty)");
      return text("#matches output");
    },
    /** The colour of the timeline at a fraction of its width, in a lane, below the labels. */
    async colourAt(fraction: number, lane: number): Promise<string> {
      await drawn();
      const pixel = `getImageData(flames.width * ${fraction}, ${35 + lane * 18}, 1, 1)`;
      return page.evaluate(`flames.getContext("2d").${pixel}.data.join()`);
    },
    async pointAt(fraction: number, lane: number): Promise<[number, number]> {
      await drawn();
      const { x, y, width } = await page.locator("#flames").boundingBox();
      return [x + width * fraction, y + 29 + lane * 18];
    },
  };
}
