import * as fnwrap from "./fnwrap.runtime.ts";
import "./script.cjs";

function note(text: string) {
  fnwrap.trace("note", { text }, (): void => {
    console.log(text);
  });
}

async function wait(job: Promise<number>) {
  await fnwrap.traceAsync("wait", { job }, async (): Promise<void> => {
    await job;
  });
}

const shout = (text: string) =>
  fnwrap.trace({ name: "shout" }, { text }, () =>
    text.toUpperCase().padEnd(10, "!").trim(),
  );

const both = (isFirstOfThem: boolean, isSecondOfThem: boolean): boolean =>
  fnwrap.trace(
    { name: "both" },
    { isFirstOfThem, isSecondOfThem },
    (): boolean => isFirstOfThem && isSecondOfThem,
  );

const once = <T>(fn: T) => fnwrap.trace("once", { fn }, () => fn);
const twice = once((text: string) =>
  fnwrap.trace("twice", { text }, () => text.repeat(2)),
);

note(twice(shout("hey")));
note(String(both(true, false)));
await wait(Promise.resolve(1));
