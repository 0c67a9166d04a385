/* eslint-disable no-var -- see index.ts */
var secretVerdicts: Map<string, boolean> | undefined;

/** `apiKey`, `x-api-key` and `DB_PASSWORD` are; `tokenizer` and `secretary` are not. */
export function isSecretName(name: string): boolean {
  if (name.length > 200) return false;
  // Keys can be data, so the cache must not grow without end.
  if (secretVerdicts === undefined || secretVerdicts.size > 5000) secretVerdicts = new Map();
  let verdict = secretVerdicts.get(name);
  if (verdict === undefined) {
    verdict =
      /pass(word|wd|phrase)|secret(?!ar[iy])|token(?!i[sz](e|ing|ation))|(api|access|private|signing|encryption)[-_ ]?key|authorization|cookie|credential|bearer|jwt|^(pwd|auth)$/i.test(
        name,
      );
    secretVerdicts.set(name, verdict);
  }
  return verdict;
}
