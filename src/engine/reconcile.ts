import { type Request, Work } from "./add.ts";
import { matchLayers } from "./decide/freshness.ts";
import { select, withoutIgnored } from "./decide/select.ts";
import { Subject } from "./decide/subject.ts";
import { isRefusal, type Skip } from "./file.ts";
import { codeIdentity } from "./forms/lead.ts";
import { bindCall } from "./forms/plan.ts";
import { describeBound } from "./forms/runtime-call.ts";
import { allRecords, recordKey, recordsOf, type SkipRecord } from "./forms/skip-record.ts";
import { Importer, runtimeNameIn } from "./imports/importer.ts";
import { moduleIndexAt, modulesOf } from "./imports/modules.ts";
import { type FoundLayer, isCodeLayer, type Layer } from "./layer.ts";
import { strays } from "./remove.ts";
import { whyEdited } from "./splice/peel.ts";
import { type Fn, startOf } from "./survey/fn.ts";
import type { Survey } from "./survey/survey.ts";

/** What one function needs: first these layers come off, then these rules go on, in order. */
interface Change {
  fn: Fn;
  remove: FoundLayer[];
  add: Request[];
}

/** Compares the layers in a file with those that its rules ask for. */
export class Reconciler {
  readonly #survey: Survey;
  readonly #works: Map<Request, Work>;
  readonly #importerFor: (fn: Fn) => Importer;
  readonly #stuck: Skip[] = [];

  constructor(survey: Survey, rules: readonly Request[]) {
    this.#survey = survey;
    this.#works = new Map(rules.map((rule) => [rule, new Work(survey, rule)]));
    const modules = modulesOf(survey.source);
    const runtime = runtimeNameIn(survey);
    const importers = modules.map((module) => new Importer(survey, module, runtime));
    this.#importerFor = ({ node }) => importers[moduleIndexAt(modules, node.start)];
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

  /** `matches` has, for each rule, how many functions it selects. */
  plan(): { changes: Change[]; skipped: Skip[]; matches: number[] } {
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
    const skips = [...this.#works.values()].flatMap(({ skipped }) => skipped).concat(this.#stuck);
    const distinct = new Map(skips.map((it) => [`${it.line} ${it.name} ${it.code}`, it]));
    return {
      changes,
      skipped: [...distinct.values()],
      matches: selections.map(({ size }) => size),
    };
  }

  /** Layers only go on from outside, so those around one that is missing must come off first. */
  #changeFor(fn: Fn, asking: readonly Request[]): Change | undefined {
    const kept: FoundLayer[] = [];
    const add: Request[] = [];
    let outside = fn.layers;
    let isDue = this.#survey.source.file.typeErrors?.includes(fn.index) ?? false;
    for (const rule of this.#withoutOverruled(fn, asking)) {
      const serving = outside.length > 0 && this.#serving(fn, rule, outside);
      if (serving) {
        kept.push(...serving);
        outside = outside.slice(0, outside.indexOf(serving[0]));
        continue;
      }
      add.push(rule);
      const work = this.#works.get(rule)!;
      const { length } = work.skipped;
      if (!work.additionFor(fn) && work.skipped.length > length) continue;
      // All that it asks for may be part of an earlier rule's wrapper.
      if (
        kept.length > 0 &&
        this.#serving(
          fn,
          rule,
          fn.layers.filter((it) => kept.includes(it)),
        )
      )
        add.pop();
      else [outside, isDue] = [[], true];
    }
    const remove = fn.layers.filter((layer) => !kept.includes(layer));
    const edited = whyEdited(fn, remove);
    if (!edited) return isDue || remove.length > 0 ? { fn, remove, add } : undefined;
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
    const matches = this.#current(fn, rule);
    if (!matches) return undefined;
    const serving: FoundLayer[] = [];
    let rest = candidates;
    for (const match of matches.reverse()) {
      const at = rest.findLastIndex((it) => it === match || identityOf(it) === identityOf(match));
      if (at < 0) return undefined;
      serving.unshift(rest[at]);
      rest = rest.slice(0, at);
    }
    return serving;
  }

  /** As for the commands, a wrapper that says `default` will do. */
  #current(fn: Fn, rule: Request): FoundLayer[] | undefined {
    const attempt = (as: Fn): FoundLayer[] | undefined => {
      const layers = this.#layersFor(as, rule);
      const matches = layers && matchLayers(this.#survey, as, layers);
      const isCurrent = matches?.every(({ state }) => state === "current");
      return isCurrent ? matches!.map(({ found }) => found!) : undefined;
    };
    return (
      attempt(fn) ?? (fn.plainName === fn.name ? undefined : attempt({ ...fn, name: fn.plainName }))
    );
  }

  #layersFor(fn: Fn, rule: Request): readonly Layer[] | undefined {
    const subject = new Subject(fn, this.#survey, this.#importerFor(fn), rule.keepLines ?? false);
    const layers = rule.layersFor(subject);
    return isRefusal(layers) ? undefined : layers;
  }
}

const identityOf = ({ identity, call }: FoundLayer): string =>
  identity ?? call!.describe().identity;
