// The names that are secret whatever the settings say. docs/secrets.md lists them.

/**
 * How much is hidden under a name: 0 nothing, 2 all text, 3 numbers too. At 1 the name has an
 * innocent meaning as well (`token`, `credentials`), so a value of that meaning prints.
 */
export type Secrecy = 0 | 1 | 2 | 3;

/** `x-apiKey2` is `" x api key "`. */
export function wordsOf(name: string): string {
  const spaced = name.replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, "$1$3 $2$4");
  return (" " + spaced.toLowerCase() + " ").replace(/[^a-z\u00c0-\uffff]+/g, " ");
}

export function secrecyOfWords(words: string, isConstant: boolean): Secrecy {
  // `tokenType`, `maxTokens` and `hasPassword` only say something about a secret.
  if (
    /^ (max|min|num|total|is|has) | (types?|kind|count|length|limit|size|index|names?|mode|label|pattern|policy|expiry|ttl|at|path|file|endpoint) $/.test(
      words,
    )
  )
    return 0;
  // A word may have its owner joined on, as in `PGPASSWORD` and `csrftoken`.
  if (/pass ?(word|wd|phrase|code)| (otp|cvv|cvc) |( pass|pwd) (hash )?$/.test(words)) return 3;
  if (
    /secret(?!ar[iy])|cookie|jwt|authori[sz]ation|bearer|session ?id | auth (header |code |string |value )?$/.test(
      words,
    ) ||
    /(api|access|private|priv|secret|signing|encryption|master|licen[sc]e|account|ssh|auth|hmac|session|stripe|openai|open ai|anthropic|aws|sendgrid) ?keys? /.test(
      words,
    ) ||
    (isConstant &&
      /^(?!.* (public|primary|foreign|sort|cache|storage|query) keys? ) .+ key $/.test(words)) ||
    /(access|refresh|api|auth|session|csrf|xsrf) ?tokens? /.test(words)
  )
    return 2;
  return /token(?!i[sz])|credential| creds /.test(words) ? 1 : 0;
}

/** `apiKey`, `x-api-key` and `DB_PASS` are; `tokenizer`, `tokenType` and `author` are not. */
export function isSecretName(name: string): boolean {
  return name.length <= 200 && secrecyOfWords(wordsOf(name), !/[a-z]/.test(name)) > 0;
}
