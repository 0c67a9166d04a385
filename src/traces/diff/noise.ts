// Tells whether two texts differ only by accidents of their runs.
import { isSimpleFraction, isUuid, kindOf, looksRandom, timeOf, tokenize } from "./tokens.ts";

/** What is known of the circumstances of one run. */
export interface Circumstances {
  /** Its first and last event, in milliseconds since 1970. */
  start: number;
  end: number;
  /** Its pids, and what functions such as `randomInt` and `freePort` returned. */
  drawn: Set<string>;
}

/** The last three could also have been computed, which only the function's other calls can tell. */
export type Noise = "certain" | "id" | "float" | "path";

export interface Comparison {
  /** Where the first real difference begins in each text. */
  real?: [number, number];
  noise: { kind: Noise; good: string; bad: string }[];
}

/** A program may have read the clock this long before its first traced call. */
const START_UP = 120_000;
const SLACK = 2000;
const FIRST_FREE_PORT = 32_768;
const YEARS = 10 * 365 * 86_400_000;

export function compareTexts(
  texts: readonly [string, string],
  runs: readonly [Circumstances, Circumstances],
): Comparison {
  const [good, bad] = texts.map(tokenize);
  const noise: Comparison["noise"] = [];
  const at: [number, number] = [0, 0];
  for (let i = 0; i < Math.max(good.length, bad.length); i++) {
    if (i >= good.length || i >= bad.length) return { real: at, noise };
    if (good[i] !== bad[i]) {
      const before = texts[0].slice(Math.max(0, at[0] - 24), at[0]);
      const kind = i % 2 === 1 && noiseOf(good[i], bad[i], before, runs);
      if (!kind) return { real: at, noise };
      noise.push({ kind, good: good[i], bad: bad[i] });
    }
    at[0] += good[i].length;
    at[1] += bad[i].length;
  }
  return { noise };
}

function noiseOf(
  good: string,
  bad: string,
  before: string,
  runs: readonly [Circumstances, Circumstances],
): Noise | false {
  if (runs[0].drawn.has(good) && runs[1].drawn.has(bad)) return "certain";
  const kinds = [kindOf(good), kindOf(bad)];
  const areAll = (...wanted: string[]): boolean => kinds.every((kind) => wanted.includes(kind));
  if (areAll("time")) return followsTheClock(good, bad, runs) && "certain";
  if (areAll("clock")) return isTimeOfDay(good, runs[0]) && isTimeOfDay(bad, runs[1]) && "certain";
  if (areAll("path")) return noiseOfPaths(good, bad);
  if (areAll("integer", "float")) {
    const numbers = [parseFloat(good), parseFloat(bad)];
    const isDuration =
      good.endsWith("ms") || /(?:duration|elapsed|took|latency|uptime)\w*\W+$/i.test(before);
    // Nothing that was measured can have taken longer than the run.
    const fits = numbers.every((number, i) => number <= runs[i].end - runs[i].start + 5);
    if (isDuration && fits) return "certain";
    if (kinds.includes("float")) return !numbers.every(isSimpleFraction) && "float";
    const areFree = numbers.every((number) => number >= FIRST_FREE_PORT && number < 65_536);
    const isPort = areFree && /(?:port\W+|[\w\]]:)$/i.test(before);
    return (isPort || /(?:\bp?pid|Pid)\W+$/.test(before)) && "certain";
  }
  if (isUuid(good) && isUuid(bad)) return "certain";
  // `job-1798106566123`
  const [goodParts, badParts] = [good, bad].map((word) => word.split(/([-_])/));
  const isInParts =
    goodParts.length > 1 &&
    goodParts.length === badParts.length &&
    goodParts.every((part, i) => part === badParts[i] || noiseOf(part, badParts[i], "", runs));
  const isId = Math.abs(good.length - bad.length) <= 2 && (looksRandom(good) || looksRandom(bad));
  return (isInParts || isId) && "id";
}

/** Both are "now", or both are the same while from now, as an expiry is. */
function followsTheClock(
  goodToken: string,
  badToken: string,
  [goodRun, badRun]: readonly [Circumstances, Circumstances],
): boolean {
  const [good, bad] = [timeOf(goodToken), timeOf(badToken)];
  if (Math.abs(good.at - goodRun.start) > YEARS) return false;
  const isNow = (at: number, run: Circumstances): boolean =>
    at >= run.start - START_UP && at <= run.end + SLACK;
  if (isNow(good.at, goodRun) && isNow(bad.at, badRun)) return true;
  const steps = (at: number): number => Math.floor(at / good.step);
  const slack = good.step === 1 ? SLACK : 0;
  const gap = steps(bad.at) - steps(good.at);
  return (
    gap >= steps(badRun.start) - steps(goodRun.end) - slack &&
    gap <= steps(badRun.end) - steps(goodRun.start) + slack
  );
}

/** Time zones differ by quarters of an hour. */
function isTimeOfDay(token: string, { start, end }: Circumstances): boolean {
  const [, minutes, seconds] = token.split(":").map(Number);
  const quarter = 900_000;
  const since = ((minutes * 60 + seconds) * 1000 - start + SLACK) % quarter;
  return (since + quarter) % quarter <= end - start + 2 * SLACK;
}

/** Two roots may have any names, but a file below them keeps its own. */
function noiseOfPaths(good: string, bad: string): Noise | false {
  const [goodName, badName] = [good, bad].map((path) => /[^\\/]*$/.exec(path)?.[0] ?? "");
  const areFiles = [goodName, badName].every((name) => /\.[a-z]\w{0,4}$/.test(name));
  const isMadeUp = (name: string): boolean => /\d{4}/.test(name) || looksRandom(name.split(".")[0]);
  if (areFiles && goodName !== badName && !isMadeUp(goodName) && !isMadeUp(badName)) return false;
  return /\b(?:tmp|temp|folders)\b/i.test(good) ? "certain" : "path";
}
