import { context, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import * as sdk from "@opentelemetry/sdk-trace-base";
import { checkout, refund } from "./shop.js";

const exporter = new sdk.InMemorySpanExporter();
const spanProcessors = [new sdk.SimpleSpanProcessor(exporter)];
trace.setGlobalTracerProvider(new sdk.BasicTracerProvider({ spanProcessors }));
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());

await Promise.allSettled([checkout("tea"), refund("soup")]);

const spans = exporter.getFinishedSpans();
for (const { name, parentSpanContext, status } of spans) {
  const parent = spans.find((other) => other.spanContext().spanId === parentSpanContext?.spanId);
  console.log(`${parent?.name ?? "(root)"} > ${name}: ${status.message ?? "ok"}`);
}
