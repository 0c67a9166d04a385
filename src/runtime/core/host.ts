// Everything is reached through `globalThis`, so that bundlers find nothing to resolve or polyfill.

export interface HostProcess {
  pid?: number;
  cwd?(): string;
  platform?: string;
  env?: Record<string, string | undefined>;
  getBuiltinModule?(id: string): unknown;
  binding?(id: string): unknown;
  prependListener(event: string, listener: (detail: unknown) => void): unknown;
  listenerCount(event: string): number;
  hasUncaughtExceptionCaptureCallback?(): boolean;
  stdout?: { write(text: string): unknown };
  stderr?: { write(text: string): unknown };
  _exiting?: boolean;
}

export interface Host {
  process?: HostProcess;
  performance?: { now(): number; timeOrigin?: number };
  addEventListener?(type: string, listener: (event: { defaultPrevented: boolean }) => void): void;
  Bun?: object;
  Deno?: { permissions?: { querySync?(request: object): { state: string } } };
}

export function host(): Host {
  return globalThis as unknown as Host;
}

export function builtinModule<T>(id: string): T | undefined {
  try {
    return host().process?.getBuiltinModule?.(id) as T | undefined;
  } catch {
    return undefined;
  }
}

/** Deno would stop and ask for a permission that was not granted. */
export function isPermitted(request: object): boolean {
  const permissions = host().Deno?.permissions;
  return !permissions?.querySync || permissions.querySync(request).state === "granted";
}

export function environmentVariable(variable: string): string | undefined {
  try {
    if (!isPermitted({ name: "env", variable })) return undefined;
    return host().process?.env?.[variable]?.trim() || undefined;
  } catch {
    return undefined;
  }
}
