import * as fnwrap from "./fnwrap.runtime.ts";
import "./script.cjs";

type Result = { ok: true; value: number } | { ok: false; error: Error };

function find(id: number): Result {
  return fnwrap.context(
    { name: "find", returned: true },
    { id },
    (): Result => {
      return id > 0 ? { ok: true, value: id } : { ok: false, error: new Error("gone") };
    },
  );
}

async function load(id: number): Promise<Result> {
  return await fnwrap.contextAsync(
    { name: "load", returned: true },
    { id },
    async (): Promise<Result> => {
      await null;
      return find(id);
    },
  );
}

const refuse = (user: string) =>
  fnwrap.context(
    { name: "refuse", returned: true },
    { user },
    () => new Error(`not ${user}`),
  );

function* failures(count: number) {
  const contextCall = fnwrap.contextGenerator(
    { name: "failures", returned: true },
    { count },
  );
  try {
    yield count;
    return (contextCall.result = new Error("no more"));
  } catch (error) {
    throw contextCall.threw(error);
  } finally {
    contextCall.end();
  }
}

const steps = failures(1);
steps.next();
const outcomes = [find(1), await load(0), refuse("kim"), steps.next().value];
for (const outcome of outcomes as { error?: Error; stack?: string }[]) {
  console.log((outcome.error ?? outcome).stack?.match(/context: .*/g));
}
