import type { CallFunction } from "../call-store.ts";
import { groupBy, pairBy } from "./lists.ts";
import type { Both } from "./run.ts";

/** A function of either run, or of both. The numbers are those of each run's store. */
export interface Identity {
  /** Where it is in the bad run, if it was called there. */
  place: CallFunction;
  good?: number;
  bad?: number;
}

export interface Functions {
  identities: Identity[];
  /** For each side, from a store's number to a place in `identities`. */
  numbers: Both<number[]>;
}

/** A function that both runs have, under a name that no other in its file has. */
interface Landmark {
  line: number;
  shift: number;
}

/** Finds each function in the other run, where it may have another line, name or file. */
export function pairFunctions(sides: Both<readonly CallFunction[]>): Functions {
  const identities: Identity[] = [];
  const numbers: Both<number[]> = [[], []];
  const havePlaces = sides.every((side) => side.some(({ file }) => file !== undefined));
  const pairs = havePlaces ? pairByPlace(sides) : pairByName(sides);
  const indexes = sides.map((side) => new Map(side.map((fn, index) => [fn, index])));
  const byName = new Map<string, number>();
  for (const pair of pairs) {
    const [good, bad] = pair.map((fn, side) => fn && indexes[side].get(fn));
    const place = (pair[1] ?? pair[0]) as CallFunction;
    // Without places, namesakes are one function.
    const number = byName.get(place.name) ?? identities.push({ place, good, bad }) - 1;
    if (!havePlaces) byName.set(place.name, number);
    if (good !== undefined) numbers[0][good] = number;
    if (bad !== undefined) numbers[1][bad] = number;
  }
  return { identities, numbers };
}

type Pairs = (CallFunction | undefined)[][];

const pairByName = ([good, bad]: Both<readonly CallFunction[]>): Pairs =>
  pairBy(good, bad, [({ name }) => name]);

const nameInFile = ({ file, name }: CallFunction): string => `${file}\0${name}`;

function pairByPlace(sides: Both<readonly CallFunction[]>): Pairs {
  const [good, bad] = sides.map((side) => side.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  const landmarks = landmarksOf(good, bad);
  const shiftsAround = ({ file, line = 0 }: CallFunction): (number | undefined)[] => {
    const inFile = landmarks.get(file) ?? [];
    return [
      inFile.findLast((landmark) => landmark.line <= line)?.shift ?? 0,
      inFile.find((landmark) => landmark.line >= line)?.shift,
    ];
  };
  const lineBy = (neighbour: 0 | 1) => (fn: CallFunction, side: 0 | 1) =>
    `${fn.file}\0${(fn.line ?? NaN) + (side === 0 ? (shiftsAround(fn)[neighbour] ?? 0) : 0)}`;
  const named = (key: ReturnType<typeof lineBy>) => (fn: CallFunction, side: 0 | 1) =>
    `${fn.name}\0${key(fn, side)}`;
  const withLine = (key: ReturnType<typeof lineBy>) => (fn: CallFunction, side: 0 | 1) =>
    fn.line === undefined ? undefined : key(fn, side);
  const files = [good, bad].map((side) => groupBy(side, ({ name }) => name));
  return pairBy(good, bad, [
    named(lineBy(0)),
    named(lineBy(1)),
    (fn, side) => {
      // Between two landmarks that moved together, a namesake on another line is another function.
      const [before, after] = side === 0 && fn.line !== undefined ? shiftsAround(fn) : [0];
      return before === after ? undefined : nameInFile(fn);
    },
    // Renamed.
    withLine(lineBy(0)),
    withLine(lineBy(1)),
    // Moved to another file.
    ({ name }) => (files.every((side) => side.get(name)?.length === 1) ? name : undefined),
  ]);
}

function landmarksOf(
  good: readonly CallFunction[],
  bad: readonly CallFunction[],
): Map<string | undefined, Landmark[]> {
  const inBad = groupBy(bad, nameInFile);
  const landmarks = [...groupBy(good, nameInFile)].flatMap(([key, [fn, ...namesakes]]) => {
    const [partner, ...others] = inBad.get(key) ?? [];
    const isUnique = inBad.has(key) && namesakes.length + others.length === 0;
    if (!isUnique || fn.line === undefined || partner.line === undefined) return [];
    return [{ file: fn.file, line: fn.line, shift: partner.line - fn.line }];
  });
  return groupBy(landmarks, ({ file }) => file);
}
