import { type Request, Work } from "./add.ts";
import { standingOf } from "./decide/freshness.ts";
import { select, withoutIgnored } from "./decide/select.ts";
import { isOutgrown } from "./decide/soundness.ts";
import { isRefusal, type Skip } from "./file.ts";
import { codeIdentity } from "./forms/lead.ts";
import { bindCall } from "./forms/plan.ts";
import { describeBound } from "./forms/runtime-call.ts";
import {
  allRecords,
  recordKey,
  recordsOf,
  type SkipRecord,
  type Verdict,
} from "./forms/skip-record.ts";
import { type FoundLayer, isCodeLayer, type Layer } from "./layer.ts";
import { strays } from "./remove.ts";
import { whyEdited } from "./splice/peel.ts";
import { type Fn, startOf } from "./survey/fn.ts";
import type { Survey } from "./survey/survey.ts";

/** What one function needs: first these layers come off, then these rules go on, in order. */
export interface Change {
  fn: Fn;
  remove: FoundLayer[];
  add: Request[];
  callsRuntime: boolean;
}

interface Plan {
  changes: Change[];
  skipped: Skip[];
  /** The records of type errors to write. */
  verdicts: Verdict[];
  /** For each rule, how many functions it selects. */
  matches: number[];
}

/** Compares the layers in a file with those that its rules ask for. */
export class Reconciler {
  readonly #survey: Survey;
  readonly #works: Map<Request, Work>;
  readonly #stuck: Skip[] = [];

  constructor(survey: Survey, rules: readonly Request[]) {
    this.#survey = survey;
    this.#works = new Map(rules.map((rule) => [rule, new Work(survey, rule)]));
  }

  /** The records of type errors in wrappers that no rule asks for. */
  idleRecords(): SkipRecord[] {
    const survey = this.#survey;
    const rules = [...this.#works.keys()];
    const selections = rules.map((rule) => new Set(select(survey, rule)));
    const open = new Set(withoutIgnored(survey, survey.functions));
    const isAskedFor = (fn: Fn, key: string): boolean =>
      rules.some((rule, at) => {
        const layers = selections[at].has(fn) && this.#layersFor(fn, rule);
        return layers && recordKey(layers) === key;
      });
    const needed = survey.functions.flatMap((fn) =>
      recordsOf(survey.source, fn).filter(({ key }) => !open.has(fn) || isAskedFor(fn, key)),
    );
    return allRecords(survey.source).filter(
      (it) => !needed.some(({ comment }) => comment === it.comment),
    );
  }

  plan(): Plan {
    const survey = this.#survey;
    const rules = [...this.#works.keys()];
    const open = withoutIgnored(survey, survey.functions);
    // A new wrapper would double one that was taken apart.
    const isAll = open.length === survey.functions.length;
    this.#stuck.push(...strays(survey, open, isAll ? {} : { disable: [] }).map(({ skip }) => skip));
    const broken = new Set(this.#stuck.map(({ name }) => name));
    const selections = rules.map((rule) => new Set(select(survey, rule)));
    const changes = open.flatMap((fn) => {
      const asking = rules.filter((_, index) => selections[index].has(fn));
      return (!broken.has(fn.name) && this.#changeFor(fn, asking)) || [];
    });
    const verdicts = [...this.#works.values()].flatMap((work) =>
      work.verdicts.filter(({ fails }) => fails),
    );
    const skips = [...this.#works.values()].flatMap(({ skipped }) => skipped).concat(this.#stuck);
    const distinct = new Map(skips.map((it) => [`${it.line} ${it.name} ${it.code}`, it]));
    return {
      changes,
      skipped: [...distinct.values()],
      verdicts,
      matches: selections.map(({ size }) => size),
    };
  }

  /** Layers only go on from outside, so those around one that is missing must come off first. */
  #changeFor(fn: Fn, asking: readonly Request[]): Change | undefined {
    const kept: FoundLayer[] = [];
    const add: Request[] = [];
    let outside = fn.layers;
    const due: Layer[] = [];
    for (const rule of this.#withoutOverruled(fn, asking)) {
      const serving = outside.length > 0 && this.#serving(fn, rule, outside);
      if (serving) {
        kept.push(...serving);
        outside = outside.slice(0, outside.indexOf(serving[0]));
        continue;
      }
      add.push(rule);
      due.push(...(this.#works.get(rule)!.attempt(fn)?.layers ?? []));
      if (due.length > 0) outside = [];
    }
    const remove = fn.layers.filter((layer) => !kept.includes(layer));
    const edited = whyEdited(fn, remove);
    if (due.length + remove.length === 0) return undefined;
    if (!edited) return { fn, remove, add, callsRuntime: !due.every(isCodeLayer) };
    this.#stuck.push({ name: fn.name, line: this.#survey.source.lineOf(startOf(fn)), ...edited });
    return undefined;
  }

  /** Of two rules for the same wrapper, which a function has only once, the later one counts. */
  #withoutOverruled(fn: Fn, rules: readonly Request[]): readonly Request[] {
    if (rules.length < 2) return rules;
    const wanted = rules.map((rule) => this.#layersFor(fn, rule));
    const isSame = (a: Layer, b: Layer, single: boolean): boolean => {
      if (isCodeLayer(a) || isCodeLayer(b)) {
        return isCodeLayer(a) && isCodeLayer(b) && codeIdentity(a) === codeIdentity(b);
      }
      const identityOf = (layer: typeof a): string =>
        describeBound(bindCall(this.#survey.source, fn, layer, undefined)).identity;
      return a.kind === b.kind && (single || identityOf(a) === identityOf(b));
    };
    return rules.filter(({ single }, index) => {
      const own = wanted[index];
      const isRepeated = (later: readonly Layer[] | undefined): boolean =>
        later?.length === own!.length && own!.every((it, at) => isSame(it, later[at], !!single));
      return !own || !wanted.slice(index + 1).some(isRepeated);
    });
  }

  /** The innermost of `candidates` that are the rule's layers, up to date and in order. */
  #serving(fn: Fn, rule: Request, candidates: readonly FoundLayer[]): FoundLayer[] | undefined {
    const standing = standingOf(this.#survey, fn, this.#works.get(rule)!.ask);
    if (!standing || standing.isStale) return undefined;
    if (standing.found.some((layer) => isOutgrown(fn, layer))) return undefined;
    const serving: FoundLayer[] = [];
    let rest = candidates;
    for (const match of [...standing.found].reverse()) {
      const at = rest.findLastIndex((it) => it === match || identityOf(it) === identityOf(match));
      if (at < 0) return undefined;
      serving.unshift(rest[at]);
      rest = rest.slice(0, at);
    }
    return serving;
  }

  #layersFor(fn: Fn, rule: Request): readonly Layer[] | undefined {
    const layers = this.#works.get(rule)!.ask(fn);
    return isRefusal(layers) ? undefined : layers;
  }
}

const identityOf = ({ identity, call }: FoundLayer): string =>
  identity ?? call!.describe().identity;
