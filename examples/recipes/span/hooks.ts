import { SpanStatusCode, trace } from "@opentelemetry/api";
import type { Decorator } from "fnwrap";

/** For async functions. Only a decorator runs the body inside a callback, as an active span needs. */
export const span: Decorator = (body, call) =>
  trace.getTracer("shop").startActiveSpan(call.name, async (active) => {
    try {
      return await body();
    } catch (error) {
      active.setStatus({ code: SpanStatusCode.ERROR, message: String(error) });
      throw error;
    } finally {
      active.end();
    }
  });
