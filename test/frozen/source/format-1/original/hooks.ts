export const say = (text: string): void => console.error(text);

export function loud<R>(body: () => R, call: { name: string }): R {
  say(`decorator ${call.name}`);
  return body();
}

export const ticket = {
  before: (): number => (say("wrapper before"), 7),
  after: (_result: unknown, state: number): undefined => void say(`wrapper after ${state}`),
};

export class Span {
  before(call: { name: string }): void {
    say(`context before ${call.name}`);
  }
  after(): void {
    say("context after");
  }
  onError(): void {
    say("context failed");
  }
}

export class Slow {
  async before(call: { name: string }): Promise<void> {
    say(`slow before ${call.name}`);
  }
}

export class AppError extends Error {}

export const logger = { debug: say, info: say, warn: say, error: say };
