/** Escapes what could start a line, drive a terminal or reorder the text around it. */
export function escapeControls(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeCharacter);
}

export function quote(text: string): string {
  const isPlain = !/[^ !#-[\]-~]/.test(text);
  return '"' + (isPlain ? text : escapeControls(text.replace(/["\\]/g, "\\$&"))) + '"';
}

function escapeCharacter(char: string): string {
  if (char === "\n") return "\\n";
  if (char === "\r") return "\\r";
  if (char === "\t") return "\\t";
  return unicodeEscape(char);
}

/** One UTF-16 code unit, as JavaScript and JSON both read it. */
export function unicodeEscape(char: string): string {
  return "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0");
}
