const FIRST_STEP = /^[^\s/*].*[{([>]\r?\n(?:\r?\n)*( {1,8})(?![ \r\n*])/m;

/**
 * A tab if most lines start with one, and otherwise the first step in from the margin. Wrapping
 * changes neither, so stacked layers agree on it.
 */
export function indentUnit(text: string): string {
  const tabs = text.includes("\n\t") ? text.match(/\n\t/g)!.length : 0;
  if (tabs > 0 && tabs >= (text.match(/\n +[^\s*]|\n +\t/g)?.length ?? 0)) return "\t";
  return FIRST_STEP.exec(text)?.[1] ?? "  ";
}
