import { chooseForm, type Form } from "./decide/choose.ts";
import { applyFollowing, type Edit } from "./splice/edits.ts";
import { longTypes } from "./splice/outline.ts";
import {
  type FileContext,
  isRefusal,
  type Refusal,
  type Rewrite,
  type Skip,
  type WrappedRange,
} from "./file.ts";
import { type Fn, startOf } from "./survey/fn.ts";
import { columns } from "./forms/layout.ts";
import { type Ask, standingOf } from "./decide/freshness.ts";
import { isOutgrown } from "./decide/soundness.ts";
import { renew, type Renewal, renewalOf } from "./renew.ts";
import { hazardOf } from "./decide/hazards.ts";
import { Importer, runtimeNameIn } from "./imports/importer.ts";
import { type Module, moduleIndexAt, modulesOf } from "./imports/modules.ts";
import { safeInScript } from "./syntax/component/markup.ts";
import { isCodeLayer, type Layer, surroundsBody } from "./layer.ts";
import type { Span } from "./syntax/ast.ts";
import type { Source } from "./syntax/source.ts";
import { keepingBom } from "./syntax/parse.ts";
import { planLayers } from "./forms/plan.ts";
import { recordKey, type Verdict, withVerdicts } from "./forms/skip-record.ts";
import { bodyLayoutOf } from "./forms/body-layout.ts";
import { whyEdited } from "./splice/peel.ts";
import { countBeyondReach, select, type Selection, withoutIgnored } from "./decide/select.ts";
import { Subject } from "./decide/subject.ts";
import { IS_HOOK, isBehindHook } from "./survey/hooks.ts";
import { markBarriers } from "./survey/mark-barriers.ts";
import { markReadings } from "./survey/readers/mark-readings.ts";
import { findLayers, type Layers, survey, type Survey } from "./survey/survey.ts";
import { returnsPromise } from "./decide/thenable.ts";
import { verify } from "./splice/verify.ts";

export interface Request extends Selection {
  keepLines?: boolean;
  /** A function has one layer of this kind at most: an earlier one is replaced, or kept. */
  single?: "replace" | "keep";
  /** Where to break inserted lines in a project that has no Prettier config. Default: as Prettier. */
  width?: number;
  /** The layers for a function, outermost first. */
  layersFor(subject: Subject): readonly Layer[] | Refusal;
}

export interface Addition {
  fn: Fn;
  layers: readonly Layer[];
  form: Form | undefined;
  keepLines?: boolean;
}

export function addLayers(text: string, file: FileContext, request: Request): Rewrite {
  return keepingBom(text, file, (source) => {
    const first = survey(source);
    const chosen = withoutIgnored(first, select(first, request));
    let work = new Work(first, request);
    let additions = chosen.map((fn) => work.additionFor(fn)).filter((it) => it !== undefined);
    const { skipped, verdicts } = work;

    const renewed = renew(first, work.renewals, (now) => new Work(now, request));
    if (renewed.survey !== first) {
      work = new Work(renewed.survey, request);
      additions = additions.flatMap(
        ({ fn }) => work.attempt(work.survey.functions[fn.index]) ?? [],
      );
      skipped.push(...renewed.skipped, ...work.skipped);
      verdicts.push(...renewed.verdicts);
      skipped.sort((a, b) => a.line - b.line);
    }
    const changed = [...additions.map(({ fn }) => fn), ...renewed.functions].sort(
      (a, b) => a.index - b.index,
    );
    const asyncNames = new Set(
      work.survey.functions.filter(({ node }) => node.async).map(({ name }) => name),
    );
    const promising = additions.filter(
      ({ fn, form }) => form && !form.handle && returnsPromise(work.survey.source, fn, asyncNames),
    );
    const wrapped = additions.length > 0 ? work.applyLast(additions) : work.survey;
    const result = withVerdicts(wrapped, verdicts);
    return {
      code: result.source.text,
      ranges: file.typeErrors && changed.map((fn) => rangeIn(result, fn)),
      functions: changed.map(({ name }) => name),
      skipped,
      matched: chosen.length,
      beyondReach: countBeyondReach(first, request),
      returningPromises: promising.length,
      runtime: result.runtime?.specifier,
    };
  });
}

export function rangeIn({ source, functions }: Layers, { index, name }: Fn): WrappedRange {
  const fn = functions[index];
  return {
    id: index,
    name,
    start: source.lineAndColumn(startOf(fn)),
    end: source.lineAndColumn(fn.node.end),
  };
}

export class Work {
  readonly survey: Survey;
  readonly skipped: Skip[] = [];
  readonly verdicts: Verdict[] = [];
  /** The functions whose layers must come off before the request's can go on. */
  readonly renewals: Renewal[] = [];
  readonly #request: Request;
  readonly #modules: Module[];
  /** One for each module. */
  readonly #importers: Importer[];

  constructor(survey: Survey, request: Request) {
    markReadings(survey);
    this.survey = survey;
    this.#modules = modulesOf(survey.source);
    const runtime = runtimeNameIn(survey);
    this.#importers = this.#modules.map((module) => new Importer(survey, module, runtime));
    this.#request = request;
  }

  readonly ask: Ask = (fn, guise = {}) =>
    this.#request.layersFor(Object.assign(this.#subject(fn), { guise }));

  /** Nothing if the function has these layers already, must be skipped, or needs a renewal. */
  additionFor(fn: Fn): Addition | undefined {
    if (fn.layers.length === 0) return this.attempt(fn);
    const { single } = this.#request;
    const { ask } = this;
    const standing = standingOf(this.survey, fn, ask);
    const isBroken = fn.layers.some((layer) => isOutgrown(fn, layer));
    if (standing) {
      return standing.isStale || isBroken ? this.#renew(renewalOf(fn, standing.found)) : undefined;
    }

    const layers = ask(fn);
    if (isRefusal(layers)) return this.#skip(fn, layers);
    const akin = fn.layers.filter(
      ({ kind, call }) => call && layers.some((it) => !isCodeLayer(it) && it.kind === kind),
    );
    const own = single ? akin.slice(0, 1) : [];
    if (own.length > 0 && single === "keep") return undefined;
    // A call whose code was changed may be this request's, which must not be there twice.
    const edited = whyEdited(
      fn,
      akin.filter(({ call }) => !call!.intact),
    );
    if (edited) return this.#skip(fn, edited);
    if (isBroken) return this.#renew(renewalOf(fn, own));
    if (own.length > 0) return this.#renew({ fn, own, off: own, isReplacement: true });
    return this.attempt(fn);
  }

  /** The request's layers, or `recovered` ones, around whatever the function has. */
  attempt(fn: Fn, recovered?: Pick<Request, "layersFor" | "keepLines">): Addition | undefined {
    const keepLines = recovered?.keepLines;
    const { source } = this.survey;
    if (!recovered && isBehindHook(source, fn)) return this.#skip(fn, IS_HOOK);
    const subject = this.#subject(fn, keepLines);
    const layers = (recovered ?? this.#request).layersFor(subject);
    if (isRefusal(layers)) return this.#skip(fn, layers);
    const around = layers.filter(surroundsBody);
    const form = around.length > 0 ? chooseForm(source, fn, around) : undefined;
    const { kind } = this.#importerFor(fn);
    const cannotImport = !kind && (subject.imports || !layers.every(isCodeLayer));
    markBarriers(this.survey);
    const hazard = hazardOf({ source, fn, layers, form, cannotImport }, recovered !== undefined);
    if (!recovered && source.file.recordsTypeErrors && (!hazard || hazard.code === "type-error")) {
      this.verdicts.push({ index: fn.index, key: recordKey(layers), fails: Boolean(hazard) });
    }
    return hazard ? this.#skip(fn, hazard) : { fn, layers, form, keepLines };
  }

  /** The file with these additions made. */
  apply(additions: readonly Addition[]): Survey {
    return this.#apply(additions, [], survey);
  }

  /** As `apply`, where no more will be added, so that the tree may lack the types. */
  applyLast(additions: readonly Addition[]): Layers {
    return this.#apply(additions, longTypes(this.survey), findLayers);
  }

  #apply<Found extends Layers>(
    additions: readonly Addition[],
    types: readonly Span[],
    find: (source: Source) => Found,
  ): Found {
    const { source, style } = this.survey;
    const { keepLines = false, width = 80 } = this.#request;
    const { prettier } = source.file;
    const edits: Edit[] = [];
    const indentations = new Map<Fn | undefined, number>();
    for (const addition of additions) {
      const { fn, layers, form } = addition;
      const importer = this.#importerFor(fn);
      const runtime = importer.runtimeName;
      if (!layers.every(isCodeLayer)) importer.needRuntime();
      let around = fn.parent;
      while (around && !indentations.has(around)) around = around.parent;
      const outside = indentations.get(around) ?? 0;
      const { range, inline, indent, eol, separator } = bodyLayoutOf(
        source,
        fn,
        addition.keepLines ?? keepLines,
        style.eol,
      );
      const room = (prettier ? (prettier.printWidth ?? 80) : width) - outside - columns(indent);
      const layout = {
        source,
        style,
        runtime,
        range,
        inline,
        indent,
        eol,
        separator,
        room,
        isReturned: false,
      };
      const plan = planLayers(fn, layers, form, layout);
      indentations.set(fn, outside + plan.indentation);
      edits.push(...plan.edits);
    }
    for (const importer of this.#importers) edits.push(...importer.edits(keepLines));
    const safe = source.scripts ? edits.map(safeInScript) : edits;
    const edited = applyFollowing(source.text, safe, source.indentation, types);
    return verify(source, edited, find, additions, (name, at) =>
      this.#importers[at].added.has(name),
    );
  }

  #importerFor({ node }: Fn): Importer {
    return this.#importers[moduleIndexAt(this.#modules, node.start)];
  }

  #subject(fn: Fn, keepLines = this.#request.keepLines ?? false): Subject {
    return new Subject(fn, this.survey, this.#importerFor(fn), keepLines);
  }

  #renew(renewal: Renewal): undefined {
    const edited = whyEdited(renewal.fn, renewal.off);
    if (edited) return this.#skip(renewal.fn, edited);
    this.renewals.push(renewal);
  }

  #skip(fn: Fn, { code, reason }: Refusal): undefined {
    const line = this.survey.source.lineOf(startOf(fn));
    this.skipped.push({ name: fn.name, line, code, reason });
  }
}
