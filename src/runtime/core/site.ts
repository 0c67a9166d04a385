/** What inserted code says about the function that it stands in. */
export interface Site {
  name: string;
  /** For `{file}`, and to tell functions apart for `{count}`. */
  file?: string;
  /** Tells apart the functions of one file that share a name. */
  nth?: number;
  /** Arguments that are left out, unless a placeholder names them. */
  hide?: readonly string[];
  /** `"plain:password"`: the argument `plain` came from under the key `password`. */
  under?: readonly string[];
  redact?: boolean;
  pretty?: boolean;
  followPromises?: boolean;
  /** An object with level methods, such as `console`. */
  logger?: unknown;
  /** Marks what one `fnwrap run` added. */
  run?: string | number;
  /** These two are for `fnwrap unwrap`. */
  seal?: string;
  shadows?: boolean;
}
