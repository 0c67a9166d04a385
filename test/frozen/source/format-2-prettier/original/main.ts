import "./script.cjs";

function note(text: string) {
  console.log(text);
}

async function wait(job: Promise<number>) {
  await job;
}

const shout = (text: string) => text.toUpperCase().padEnd(10, "!").trim();

const both = (isFirstOfThem: boolean, isSecondOfThem: boolean): boolean =>
  isFirstOfThem && isSecondOfThem;

const once = <T>(fn: T) => fn;
const twice = once((text: string) => text.repeat(2));

note(twice(shout("hey")));
note(String(both(true, false)));
await wait(Promise.resolve(1));
