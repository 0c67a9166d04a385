// oxc-parser exports these modules without types.
declare module "oxc-parser/src-js/generated/visit/keys" {
  const keys: Record<string, string[]>;
  export default keys;
}

declare module "oxc-parser/src-js/generated/deserialize/ts" {
  export function deserialize(
    buffer: Uint8Array,
    text: string,
    start: number,
    length: number,
  ): import("oxc-parser").ParseResult;
}

declare module "oxc-parser/src-js/raw-transfer/common" {
  export function parseSyncRawImpl<Result>(
    filename: string,
    text: string,
    options: import("oxc-parser").ParserOptions,
    convert: (buffer: Uint8Array, text: string, start: number, length: number) => Result,
  ): Result;
  export function returnBufferToCache(buffer: Uint8Array): void;
}

declare module "oxc-parser/src-js/bindings" {
  export const parseSync: typeof import("oxc-parser").parseSync;
}

declare module "oxc-parser/src-js/wrap" {
  export function wrap<Result>(result: Result): Result;
}
