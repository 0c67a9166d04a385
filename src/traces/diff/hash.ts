/** FNV-1a over UTF-16 units. Two texts that differ are taken for the same once in four billion. */
export function hash(text: string, seed = 0): number {
  let state = 0x811c9dc5 ^ seed;
  for (let at = 0; at < text.length; at++) {
    state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  }
  return state;
}

/** One key for a map, small enough that V8 need not allocate it. */
export function mix(first: number, second: number): number {
  const state = Math.imul(first ^ (first >>> 15), 0x85ebca6b) + second;
  return Math.imul(state ^ (state >>> 13), 0xc2b2ae35) >> 1;
}
