const SPACE = 32;
const TAB = 9;

/** The first position from here on that has no space or tab. */
export function skipSpaces(text: string, position: number): number {
  for (; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code !== SPACE && code !== TAB) break;
  }
  return position;
}

/** Where the spaces and tabs start that stand before this position. */
export function startOfSpaces(text: string, position: number): number {
  for (; position > 0; position--) {
    const code = text.charCodeAt(position - 1);
    if (code !== SPACE && code !== TAB) break;
  }
  return position;
}
