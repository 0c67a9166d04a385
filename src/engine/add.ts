import { chooseForm, type Form } from "./decide/choose.ts";
import { applyEdits, type Edit } from "./splice/edits.ts";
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
import { matchLayers } from "./decide/freshness.ts";
import { HAZARDS } from "./decide/hazards.ts";
import { Importer, runtimeNameIn } from "./imports/importer.ts";
import { type Module, moduleIndexAt, modulesOf } from "./imports/modules.ts";
import { safeInScript } from "./syntax/component/markup.ts";
import { type FoundLayer, isCodeLayer, type Layer, surroundsBody } from "./layer.ts";
import { keepingBom, parseResult } from "./syntax/parse.ts";
import { planLayers } from "./forms/plan.ts";
import { recordKey, type Verdict, withVerdicts } from "./forms/skip-record.ts";
import { isComposable } from "./survey/react.ts";
import { bodyLayoutOf } from "./forms/body-layout.ts";
import { peel, whyEdited } from "./splice/peel.ts";
import { countBeyondReach, select, type Selection, withoutIgnored } from "./decide/select.ts";
import { Subject } from "./decide/subject.ts";
import { markBarriers } from "./survey/mark-barriers.ts";
import { survey, type Survey } from "./survey/survey.ts";
import { returnsPromise } from "./decide/typing/inference.ts";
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

interface Addition {
  fn: Fn;
  layers: readonly Layer[];
  form: Form | undefined;
  /** The layer that this one replaces. */
  replaces?: FoundLayer;
}

export function addLayers(text: string, file: FileContext, request: Request): Rewrite {
  return keepingBom(text, file, (source) => {
    const first = survey(source);
    const chosen = withoutIgnored(first, select(first, request));
    let work = new Work(first, request);
    let additions = chosen.flatMap((fn) => work.additionFor(fn) ?? []);
    const { skipped, verdicts } = work;

    const replaced = additions.flatMap(({ fn, replaces }): [Fn, FoundLayer[]][] =>
      replaces ? [[fn, [replaces]]] : [],
    );
    if (replaced.length > 0) {
      const without = peel(first, replaced, (name) => name === first.runtime?.name);
      work = new Work(survey(parseResult(without, source)), request);
      additions = additions.flatMap(
        ({ fn }) => work.additionFor(work.survey.functions[fn.index]) ?? [],
      );
    }
    const promising = additions.filter(
      ({ fn, form }) => form && !form.handle && returnsPromise(work.survey.source, fn),
    );
    const wrapped = additions.length > 0 ? work.apply(additions) : first;
    const result = withVerdicts(wrapped, verdicts);
    return {
      code: result.source.text,
      ranges: file.typeErrors && additions.map(({ fn }) => rangeIn(result, fn)),
      functions: additions.map(({ fn }) => fn.name),
      skipped,
      matched: chosen.length,
      beyondReach: countBeyondReach(first, request),
      returningPromises: promising.length,
      runtime: result.runtime?.specifier,
    };
  });
}

function rangeIn({ source, functions }: Survey, { index, name }: Fn): WrappedRange {
  const fn = functions[index];
  return {
    id: index,
    name,
    start: source.lineAndColumn(startOf(fn)),
    end: source.lineAndColumn(fn.node.end),
  };
}

class Work {
  readonly survey: Survey;
  readonly skipped: Skip[] = [];
  readonly verdicts: Verdict[] = [];
  readonly #request: Request;
  readonly #modules: Module[];
  /** One for each module. */
  readonly #importers: Importer[];

  constructor(survey: Survey, request: Request) {
    markBarriers(survey);
    this.survey = survey;
    this.#modules = modulesOf(survey.source);
    const runtime = runtimeNameIn(survey);
    this.#importers = this.#modules.map((module) => new Importer(survey, module, runtime));
    this.#request = request;
  }

  /** Nothing if the function has these layers already, or must be skipped. */
  additionFor(fn: Fn): Addition | undefined {
    const { source } = this.survey;
    const { keepLines = false, single } = this.#request;
    const importer = this.#importerFor(fn);
    const subject = new Subject(fn, this.survey, importer, keepLines);
    if (this.#hasEntryLine(subject)) return undefined;
    const layers = this.#request.layersFor(subject);
    if (isRefusal(layers)) return this.#skip(fn, layers);

    const around = layers.filter(surroundsBody);
    const form = around.length > 0 ? chooseForm(source, fn, around) : undefined;
    if (fn.layers.length > 0 && this.#isPresent(fn, layers)) return;
    if (fn.layers.length > 0 && this.#isPresentByPlainName(fn)) return;
    const layer = layers[0];
    const replaces =
      single && fn.layers.find(({ kind }) => !isCodeLayer(layer) && kind === layer.kind);
    if (replaces && single === "keep") return undefined;
    const edited = replaces && whyEdited(fn, [replaces]);
    if (edited) return this.#skip(fn, edited);

    const cannotImport = !importer.kind && (subject.imports || !layers.every(isCodeLayer));
    const attempt = { source, fn, layers, form, cannotImport };
    const hazard = HAZARDS.find(({ applies }) => applies(attempt));
    if (source.file.recordsTypeErrors && (!hazard || hazard.code === "type-error")) {
      this.verdicts.push({ index: fn.index, key: recordKey(layers), fails: Boolean(hazard) });
    }
    return hazard ? this.#skip(fn, hazard) : { fn, layers, form, replaces };
  }

  /** The file with these additions made. */
  apply(additions: readonly Addition[]): Survey {
    const { source, style } = this.survey;
    const { keepLines = false, width = 80 } = this.#request;
    const { prettier } = source.file;
    const edits: Edit[] = [];
    const indentations = new Map<Fn | undefined, number>();
    for (const { fn, layers, form } of additions) {
      const importer = this.#importerFor(fn);
      const runtime = importer.runtimeName;
      if (!layers.every(isCodeLayer)) importer.needRuntime();
      let around = fn.parent;
      while (around && !indentations.has(around)) around = around.parent;
      const outside = indentations.get(around) ?? 0;
      const { range, inline, indent, eol, separator } = bodyLayoutOf(
        source,
        fn,
        keepLines,
        style.eol,
      );
      const room = (prettier ? (prettier.printWidth ?? 80) : width) - outside - columns(indent);
      const layout = { source, style, runtime, range, inline, indent, eol, separator, room };
      const plan = planLayers(fn, layers, form, layout);
      indentations.set(fn, outside + plan.indentation);
      edits.push(...plan.edits);
    }
    for (const importer of this.#importers) edits.push(...importer.edits(keepLines));
    const safe = source.scripts ? edits.map(safeInScript) : edits;
    const code = applyEdits(source.text, safe, source.indentation);
    return verify(source, code, additions, (name, at) => this.#importers[at].added.has(name));
  }

  #importerFor({ node }: Fn): Importer {
    return this.#importers[moduleIndexAt(this.#modules, node.start)];
  }

  /** Components used to get only an entry line, and source that has it is up to date. */
  #hasEntryLine(subject: Subject): boolean {
    const { fn } = subject;
    if (!fn.layers.some(({ form }) => form === "lead")) return false;
    if (!subject.hidesErrors && !isComposable(this.survey.source, fn)) return false;
    subject.asEntryOnly = true;
    const layers = this.#request.layersFor(subject);
    subject.asEntryOnly = false;
    if (isRefusal(layers) || layers.some(surroundsBody)) return false;
    return this.#isPresent(fn, layers);
  }

  #isPresent(fn: Fn, layers: readonly Layer[]): boolean {
    return matchLayers(this.survey, fn, layers).every(
      ({ state }) => state === "current" || (state === "stale" && !this.#request.single),
    );
  }

  /** A wrapper that says `default` is as good as one that names the file. */
  #isPresentByPlainName(fn: Fn): boolean {
    if (fn.plainName === fn.name) return false;
    const plain = { ...fn, name: fn.plainName };
    const { keepLines = false } = this.#request;
    const layers = this.#request.layersFor(
      new Subject(plain, this.survey, this.#importerFor(fn), keepLines),
    );
    return !isRefusal(layers) && this.#isPresent(plain, layers);
  }

  #skip(fn: Fn, { code, reason }: Refusal): undefined {
    const line = this.survey.source.lineOf(startOf(fn));
    this.skipped.push({ name: fn.name, line, code, reason });
  }
}
