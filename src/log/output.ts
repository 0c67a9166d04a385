import { writeAll } from "../runtime/core/descriptors.ts";
import { escapeText } from "./formats/escape.ts";
import { isError, textOf } from "./formats/values.ts";
import type { LogRecord } from "./record.ts";
import type { Signal } from "./settings.ts";
import type { Outlet, SinkHost, SinkPlan } from "./sinks/sink.ts";

export interface OutputTerms {
  onFault?: (error: Error) => void;
  isUrgent(): boolean;
  isFailing(): boolean;
}

/** An open sink, whose faults never reach the program. */
export class Output implements SinkHost {
  readonly signals: [Signal, () => void][] = [];
  private readonly outlet: Outlet;
  private readonly reported = new Set<string>();
  private isWriting = false;

  constructor(
    readonly plan: SinkPlan,
    private readonly terms: OutputTerms,
  ) {
    try {
      this.outlet = plan.open(this);
    } catch (cause) {
      throw this.errorOf("cannot open", cause);
    }
  }

  write(record: LogRecord): void {
    // A sink or format that logs does not get its own record.
    if (this.isWriting) return;
    this.isWriting = true;
    try {
      const hide = !this.plan.location && record.file !== undefined;
      this.outlet.write(hide ? { ...record, file: undefined, line: undefined } : record);
    } catch (error) {
      this.fault("cannot write", error);
    } finally {
      this.isWriting = false;
    }
  }

  run(step: "flush" | "dump" | "exit"): void {
    try {
      this.outlet[step]?.();
    } catch (error) {
      this.fault("cannot write", error);
    }
  }

  async close(): Promise<void> {
    try {
      await this.outlet.close?.();
    } catch (error) {
      this.fault("cannot close", error);
    }
  }

  isUrgent(): boolean {
    return this.terms.isUrgent();
  }

  isFailing(): boolean {
    return this.terms.isFailing();
  }

  onSignal(signal: Signal, listener: () => void): void {
    this.signals.push([signal, listener]);
  }

  fault(problem: string, cause: unknown): void {
    if (this.reported.has(problem)) return;
    this.reported.add(problem);
    try {
      const error = this.errorOf(problem, cause);
      if (this.terms.onFault) Promise.resolve(this.terms.onFault(error)).catch(() => {});
      else writeAll(2, `${escapeText(error.message)} (reported once)\n`);
    } catch {
      // There is nowhere left to say it.
    }
  }

  private errorOf(problem: string, cause: unknown): Error {
    // A host with several addresses fails with an AggregateError, which has only a code.
    const reason = isError(cause) ? cause.message || Reflect.get(cause, "code") : textOf(cause);
    return new Error(`fnwrap/log: ${this.plan.label}: ${problem}: ${reason}`, { cause });
  }
}
