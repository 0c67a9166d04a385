export const byId = <Type extends HTMLElement = HTMLElement>(id: string): Type =>
  document.getElementById(id) as Type;

export type Content = Node | string;

/** Strings become text nodes. Nothing in the page parses HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Content[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export function button(
  className: string,
  onClick: () => void,
  ...children: Content[]
): HTMLButtonElement {
  const node = element("button", className, ...children);
  node.addEventListener("click", onClick);
  return node;
}

/** However often the result is called, `draw` runs once before the next paint. */
export function oncePerFrame(draw: () => void): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      draw();
    });
  };
}

/** By `KeyboardEvent.key`. Combinations with Ctrl, Alt or Cmd stay the browser's. */
export function onKeys(
  target: HTMLElement,
  actions: Record<string, (event: KeyboardEvent) => void>,
): void {
  target.addEventListener("keydown", (event) => {
    const combined = event.ctrlKey || event.metaKey || event.altKey;
    if (combined && !event.getModifierState("AltGraph")) return;
    const typing = (event.target as Element).matches("input, select") && event.target !== target;
    if (typing || event.defaultPrevented || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key](event);
  });
}

/** Follows the main button from press to release, also outside of `target`. */
export function onDrag(
  target: HTMLElement,
  move: (event: PointerEvent, previous: PointerEvent) => void,
  click?: (event: PointerEvent) => void,
): void {
  let previous: PointerEvent | undefined;
  let moved = false;
  target.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    target.setPointerCapture(event.pointerId);
    [previous, moved] = [event, false];
  });
  target.addEventListener("pointermove", (event) => {
    if (!previous) return;
    moved ||= Math.hypot(event.x - previous.x, event.y - previous.y) > 3;
    if (!moved) return;
    move(event, previous);
    previous = event;
  });
  target.addEventListener("pointerup", (event) => {
    if (previous && !moved) click?.(event);
  });
  target.addEventListener("lostpointercapture", () => (previous = undefined));
}
