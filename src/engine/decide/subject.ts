import type { FileContext } from "../file.ts";
import { type Fn, startOf } from "../survey/fn.ts";
import type { Importer, Reference } from "../imports/importer.ts";
import { bodyLayoutOf } from "../forms/body-layout.ts";
import { isInScope } from "../syntax/scope.ts";
import type { Style } from "../syntax/style.ts";
import { isReact } from "../survey/react.ts";
import type { Survey } from "../survey/survey.ts";
import { takesOnlyLead } from "./hazards.ts";

/** Answers to give in place of today's, to learn what a transform wrote when they were true. */
export type Guise = Partial<Pick<Subject, "takesOnlyLead" | "hidesErrors">>;

/** A selected function, with what a transform may ask about it and its file. */
export class Subject {
  readonly fn: Fn;
  readonly file: FileContext;
  readonly style: Style;
  /** Some reference here comes from a module. */
  imports = false;
  guise: Guise = {};
  readonly #survey: Survey;
  readonly #importer: Importer;
  readonly #keepLines: boolean;

  constructor(fn: Fn, survey: Survey, importer: Importer, keepLines: boolean) {
    this.fn = fn;
    this.file = survey.source.file;
    this.style = survey.style;
    this.#survey = survey;
    this.#importer = importer;
    this.#keepLines = keepLines;
  }

  /** Inserted code must be on one line. */
  get inline(): boolean {
    return bodyLayoutOf(this.#survey.source, this.fn, this.#keepLines, this.style.eol).inline;
  }

  get line(): number {
    return this.#survey.source.lineOf(startOf(this.fn));
  }

  /** The function is in TypeScript. */
  get isTyped(): boolean {
    return this.#survey.source.isTyped(this.fn.node);
  }

  /** Nothing may see how the function ends, so a transform should make do with its start if it can. */
  get takesOnlyLead(): boolean {
    return this.guise.takesOnlyLead ?? takesOnlyLead(this.#survey.source, this.fn);
  }

  /** No layer may catch what it throws. */
  get hidesErrors(): boolean {
    return this.guise.hidesErrors ?? isReact(this.fn);
  }

  /** How many functions of the same name the file has before this one. */
  namesakesBefore(): number {
    const { index, name } = this.fn;
    return this.#survey.functions.filter((it) => it.index < index && it.name === name).length;
  }

  /** Whether the function has, or stands in the scope of, a variable of this name. */
  sees(name: string): boolean {
    return this.fn.parameters.includes(name) || isInScope(this.#survey.source, name, this.fn.node);
  }

  /** The code that means a reference here. Its import is added. */
  refer(reference: Reference): string {
    this.imports ||= reference.module !== undefined;
    return this.#importer.code(reference);
  }
}
