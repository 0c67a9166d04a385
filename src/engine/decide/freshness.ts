import { isRefusal, type Refusal } from "../file.ts";
import { codeIdentity } from "../forms/lead.ts";
import { bindCall } from "../forms/plan.ts";
import { describeBound, editable } from "../forms/runtime-call.ts";
import { simpleObjectsIn } from "../forms/seal.ts";
import { type FoundLayer, isCodeLayer, type Layer, surroundsBody } from "../layer.ts";
import type { Fn } from "../survey/fn.ts";
import { markBarriers } from "../survey/mark-barriers.ts";
import { isComposable, isReact } from "../survey/react.ts";
import type { Survey } from "../survey/survey.ts";
import { chooseForm } from "./choose.ts";
import { hasHazard, isSound, unrecorded } from "./soundness.ts";
import type { Guise } from "./subject.ts";

/** What a function has of one layer that is wanted. */
export type Match =
  | { state: "missing"; layer: Layer; found?: undefined }
  | { state: "current" | "stale"; layer: Layer; found: FoundLayer };

/** For each of `layers`, the found layer that does its job, and whether that fits the function. */
export function matchLayers(survey: Survey, fn: Fn, layers: readonly Layer[]): Match[] {
  return locate(survey, fn, layers).map((found, index) => {
    const layer = layers[index];
    if (!found) return { state: "missing", layer };
    return { state: isCurrent(survey, fn, found, layer) ? "current" : "stale", layer, found };
  });
}

/** Two commands may have written the same layer, so those that stand together come first. */
function locate({ source }: Survey, fn: Fn, layers: readonly Layer[]): (FoundLayer | undefined)[] {
  const has = fn.layers.map(({ identity, call }) => identity ?? call!.describe().identity);
  const wanted = layers.map((layer) =>
    isCodeLayer(layer)
      ? codeIdentity(layer)
      : describeBound(bindCall(source, fn, layer, undefined)).identity,
  );
  const start = has.findIndex((_, at) => wanted.every((it, index) => has[at + index] === it));
  return wanted.map((it, index) => fn.layers[start < 0 ? has.indexOf(it) : start + index]);
}

function isCurrent(survey: Survey, fn: Fn, found: FoundLayer, layer: Layer): boolean {
  const { source } = survey;
  markBarriers(survey);
  if (isCodeLayer(layer)) return !hasHazard(source, fn);
  const call = found.call!;
  if (call.args.some(([key, given]) => key !== given || !fn.parameters.includes(key))) return false;
  if (!(layer.hidden ?? []).every((name) => call.args.some(([key]) => key === name))) return false;
  const written = new Map(call.fields("now").options);
  if (["file", "returned"].some((key) => written.get(key) !== layer.options[key])) return false;

  const form = found.form === "handle" ? chooseForm(source, unrecorded(fn), [layer]) : undefined;
  const labelsAs = (name: string): string =>
    describeBound(bindCall(source, { ...fn, name }, layer, form)).labels;
  // A wrapper that says `default` is as good as one that names the file.
  if (labelsAs(call.name === fn.plainName ? fn.plainName : fn.name) !== call.describe().labels)
    return false;
  return surroundsBody(layer) ? isSound(survey, fn, found, layer) : !hasHazard(source, fn);
}

/** The layers that a request wants for a function. */
export type Ask = (fn: Fn, guise?: Guise) => readonly Layer[] | Refusal;

export interface Standing {
  /** Outermost first. */
  found: FoundLayer[];
  isStale: boolean;
}

/** What a request wrote into the function, now or before the function changed. */
export function standingOf(survey: Survey, fn: Fn, ask: Ask): Standing | undefined {
  const today = ask(fn);
  const kinds = isRefusal(today)
    ? undefined
    : today.map((it) => (isCodeLayer(it) ? "wrap" : it.kind));
  const candidates = fn.layers.filter(({ kind }) => kinds?.includes(kind) ?? true);
  if (candidates.length === 0) return undefined;

  const wantedNow = [today, ask({ ...fn, name: fn.plainName })];
  // Components used to get only an entry line, and source that has it is up to date.
  if (isReact(fn) || isComposable(survey.source, fn))
    wantedNow.push(ask(fn, { takesOnlyLead: true }));
  for (const layers of wantedNow.filter((it): it is Layer[] => !isRefusal(it))) {
    const matches = matchLayers(survey, fn, layers);
    if (matches.some(({ found }) => !found)) continue;
    const isStale = matches.some(({ state }) => state === "stale");
    return { found: matches.map(({ found }) => found!), isStale };
  }
  for (const [former, guise] of formerSelves(fn, candidates)) {
    const layers = ask(former, guise);
    if (isRefusal(layers)) continue;
    // A line with a message of its own is just what `add-logfn --pre` writes, and may be that.
    const mayBeOther = layers.some((it) => !isCodeLayer(it) && it.entryOnly && it.options.pre);
    if (guise.takesOnlyLead && mayBeOther && !isReact(fn)) continue;
    const found = locate(survey, former, layers);
    if (found.every((it) => it !== undefined)) return { found, isStale: true };
  }
  return undefined;
}

const QUOTED = /(["'`])((?:(?!\1)[^\\\n])+)\1/g;

/** What the function may have been when these layers were written, by the names that they hold. */
function* formerSelves(fn: Fn, layers: readonly FoundLayer[]): Generator<[Fn, Guise]> {
  const calls = layers.flatMap(({ call }) => call ?? []);
  const code = [
    ...layers.map((layer) => layer.written?.("before").code),
    ...calls
      .map((call) => call.fields("before"))
      .flatMap(({ options, post }) => editable(options, post)),
  ].join("\n");
  const names = new Set([fn.name, ...[...code.matchAll(QUOTED)].map((match) => match[2])]);
  const lists = new Set([
    fn.parameters.join(),
    ...calls.map(({ args }) => args.map(([key]) => key).join()),
    ...simpleObjectsIn(code).map((object) => object.replace(/[{}\s]/g, "")),
  ]);
  const async = fn.node.async || calls.some(({ suffix }) => suffix.includes("Async"));
  const node = { ...fn.node, async, generator: false } as const;
  const guises: Guise[] = [{ takesOnlyLead: false, hidesErrors: false }];
  if (layers.some(({ form }) => form === "handle"))
    guises.push({ takesOnlyLead: false, hidesErrors: true });
  if (calls.some(({ suffix }) => suffix === "Entry")) guises.push({ takesOnlyLead: true });
  for (const name of names) {
    for (const list of lists) {
      const parameters = list.split(",").filter(Boolean);
      for (const guise of guises) yield [{ ...fn, node, name, parameters }, guise];
    }
  }
}
