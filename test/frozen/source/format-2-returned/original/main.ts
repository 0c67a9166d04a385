import "./script.cjs";

type Result = { ok: true; value: number } | { ok: false; error: Error };

function find(id: number): Result {
  return id > 0 ? { ok: true, value: id } : { ok: false, error: new Error("gone") };
}

async function load(id: number): Promise<Result> {
  await null;
  return find(id);
}

const refuse = (user: string) => new Error(`not ${user}`);

function* failures(count: number) {
  yield count;
  return new Error("no more");
}

const steps = failures(1);
steps.next();
const outcomes = [find(1), await load(0), refuse("kim"), steps.next().value];
for (const outcome of outcomes as { error?: Error; stack?: string }[]) {
  console.log((outcome.error ?? outcome).stack?.match(/context: .*/g));
}
