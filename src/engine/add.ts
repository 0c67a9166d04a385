import { chooseForm, type Form } from "./decide/choose.ts";
import { applyEdits, type Edit } from "./splice/edits.ts";
import {
  type FileContext,
  isRefusal,
  type Refusal,
  type Rewrite,
  type Skip,
  type WrappedPlace,
} from "./file.ts";
import { type Fn, startOf } from "./survey/fn.ts";
import { codeIdentity } from "./forms/lead.ts";
import { columns } from "./forms/layout.ts";
import { identify } from "./forms/runtime-call.ts";
import { HAZARDS } from "./decide/hazards.ts";
import { Importer } from "./imports/importer.ts";
import { type FoundLayer, isCodeLayer, type Layer, surroundsBody } from "./layer.ts";
import { keepingBom, parseResult } from "./syntax/parse.ts";
import { bindCall, planLayers } from "./forms/plan.ts";
import { regionOf } from "./forms/body-layout.ts";
import { peel, whyEdited } from "./remove.ts";
import { select, type Selection, withoutIgnored } from "./decide/select.ts";
import { Site } from "./decide/subject.ts";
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
  layersFor(site: Site): readonly Layer[] | Refusal;
}

interface Job {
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
    let jobs = chosen.flatMap((fn) => work.jobFor(fn) ?? []);
    const { skipped } = work;

    const replaced = jobs.flatMap(({ fn, replaces }): [Fn, FoundLayer[]][] =>
      replaces ? [[fn, [replaces]]] : [],
    );
    if (replaced.length > 0) {
      const without = peel(first, replaced, (name) => name === first.runtime?.name);
      work = new Work(survey(parseResult(without, source)), request);
      jobs = jobs.flatMap(({ fn }) => work.jobFor(work.survey.functions[fn.index]) ?? []);
    }
    const promising = jobs.filter(({ fn, form }) => form && returnsPromise(work.survey.source, fn));
    const result = jobs.length > 0 ? work.apply(jobs) : first;
    return {
      code: result.source.text,
      places: file.typeErrors && jobs.map(({ fn }) => placeIn(result, fn)),
      functions: jobs.map(({ fn }) => fn.name),
      skipped,
      matched: chosen.length,
      returningPromises: promising.length,
      runtime: result.runtime?.specifier,
    };
  });
}

function placeIn({ source, functions }: Survey, { index, name }: Fn): WrappedPlace {
  const fn = functions[index];
  return { id: index, name, start: source.placeOf(startOf(fn)), end: source.placeOf(fn.node.end) };
}

class Work {
  readonly survey: Survey;
  readonly importer: Importer;
  readonly skipped: Skip[] = [];
  readonly #request: Request;

  constructor(survey: Survey, request: Request) {
    this.survey = survey;
    this.importer = new Importer(survey);
    this.#request = request;
  }

  /** Nothing if the function has these layers already, or must be skipped. */
  jobFor(fn: Fn): Job | undefined {
    const { source } = this.survey;
    const { keepLines = false, single } = this.#request;
    const site = new Site(fn, this.survey, this.importer, keepLines);
    const layers = this.#request.layersFor(site);
    if (isRefusal(layers)) return this.#skip(fn, layers);

    const reruns = layers.some((layer) => surroundsBody(layer) && layer.controlsBody);
    const form = layers.some(surroundsBody) ? chooseForm(source, fn, reruns) : undefined;
    if (fn.layers.length > 0 && layers.every((layer) => this.#isPresent(fn, layer, form))) return;
    const layer = layers[0];
    const replaces =
      single && fn.layers.find(({ kind }) => !isCodeLayer(layer) && kind === layer.kind);
    if (replaces && single === "keep") return undefined;
    const edited = replaces && whyEdited(fn, [replaces]);
    if (edited) return this.#skip(fn, edited);

    const cannotImport = !this.importer.kind && (site.imports || !layers.every(isCodeLayer));
    const attempt = { source, fn, layers, form, cannotImport };
    const hazard = HAZARDS.find(({ applies }) => applies(attempt));
    return hazard ? this.#skip(fn, hazard) : { fn, layers, form, replaces };
  }

  /** The file with these jobs done. */
  apply(jobs: readonly Job[]): Survey {
    const { source, style } = this.survey;
    const { keepLines = false, width = 80 } = this.#request;
    const { prettier } = source.file;
    const runtime = this.importer.runtimeName;
    const edits: Edit[] = [];
    const indentations = new Map<Fn | undefined, number>();
    for (const { fn, layers, form } of jobs) {
      if (!layers.every(isCodeLayer)) this.importer.needRuntime();
      let around = fn.parent;
      while (around && !indentations.has(around)) around = around.parent;
      const outside = indentations.get(around) ?? 0;
      const { range, inline, indent, eol, separator } = regionOf(source, fn, keepLines, style.eol);
      const room = (prettier ? (prettier.printWidth ?? 80) : width) - outside - columns(indent);
      const place = { source, style, runtime, range, inline, indent, eol, separator, room };
      const plan = planLayers(fn, layers, form, place);
      indentations.set(fn, outside + plan.indentation);
      edits.push(...plan.edits);
    }
    edits.push(...this.importer.edits(keepLines));
    const code = applyEdits(source.text, edits, source.indentation);
    return verify(source, code, jobs, (name) => this.importer.added.has(name));
  }

  #isPresent(fn: Fn, layer: Layer, form: Form | undefined): boolean {
    if (isCodeLayer(layer))
      return fn.layers.some(({ identity }) => identity === codeIdentity(layer));
    const { identity, labels } = identify(bindCall(this.survey.source, fn, layer, form));
    return fn.layers.some(({ call }) => {
      const found = call?.describe();
      return found?.identity === identity && (!this.#request.single || found.labels === labels);
    });
  }

  #skip(fn: Fn, { code, reason }: Refusal): undefined {
    const line = this.survey.source.lineOf(startOf(fn));
    this.skipped.push({ name: fn.name, line, code, reason });
  }
}
