// What a page and the listener of `fnwrap run --browser` agree on.
import type { Settings } from "../../runtime/core/settings.ts";

export interface BrowserOptions {
  /** Its path is the run's token. */
  url: string;
  /** When the run began. A cache may hold the code of an earlier one. */
  started: number;
  events: boolean;
  settings: Settings;
}

/** The body of a request, as JSON. Batches may arrive twice, or out of order. */
export interface Batch {
  /** Random, for each load of a page or worker. */
  sender: string;
  kind: "page" | "worker";
  /** Counts the sender's batches, from 0. */
  number: number;
  /** How many lines the sender had before these, sent or not. */
  from: number;
  lines: string[];
}

export const MAX_BODY_BYTES = 1048576;
/** Not 200, which a mock or a service worker may give to any request. */
export const TAKEN = 202;
