/** `*` stands for any text, and a pattern may leave out the owner: `add` matches `Cart.add`. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const pieces = pattern.split("*");
  return (name) => {
    let start = 0;
    do {
      if (matchesPieces(pieces, name.slice(start))) return true;
      start = name.indexOf(".", start) + 1;
    } while (start > 0);
    return false;
  };
}

// Not a regular expression, which would backtrack on a pattern with many stars.
function matchesPieces(pieces: string[], name: string): boolean {
  const last = pieces.length - 1;
  if (last === 0) return name === pieces[0];
  if (!name.startsWith(pieces[0])) return false;
  let at = pieces[0].length;
  for (let i = 1; i < last; i++) {
    at = name.indexOf(pieces[i], at);
    if (at < 0) return false;
    at += pieces[i].length;
  }
  return name.slice(at).endsWith(pieces[last]);
}

/** `Cart.*,-Cart.size`: any of the plain patterns (or all, without one), and none of the others. */
export function nameFilter(list: string): (name: string) => boolean {
  const patterns = list.split(",").map((pattern) => pattern.trim());
  const wanted = patterns.filter((text) => text && text[0] !== "-").map(nameMatcher);
  const unwanted = patterns.filter((text) => text[0] === "-").map((t) => nameMatcher(t.slice(1)));
  return (name) =>
    (wanted.length === 0 || wanted.some((matches) => matches(name))) &&
    !unwanted.some((matches) => matches(name));
}
