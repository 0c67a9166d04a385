import { byId, onDrag, onKeys } from "./dom.ts";
import { clamp } from "./numbers.ts";
import type { State } from "./state.ts";

/** Follows the system until the user chooses. */
export function offerThemes({ dark }: State): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  dark.on((on) => {
    document.documentElement.classList.toggle("dark", on);
    byId("theme").ariaPressed = String(on);
  });
  dark.set(system.matches);
  system.addEventListener("change", () => dark.set(system.matches));
  const toggle = (): void => dark.set(!dark.value);
  byId("theme").addEventListener("click", toggle);
  onKeys(document.body, { t: toggle });
}

export function offerHelp(): void {
  const dialog = byId<HTMLDialogElement>("help");
  byId("show-help").addEventListener("click", () => dialog.showModal());
  onKeys(document.body, { "?": () => dialog.showModal() });
  dialog.addEventListener("keydown", (event) => event.stopPropagation());
  dialog.addEventListener("click", () => dialog.close());
}

/** Must come before the tree, which cannot scroll to a call while it is hidden. */
export function offerTabs(state: State, onFirstUse: () => void): void {
  const [calls, functions] = [byId("calls-tab"), byId("functions-tab")];
  const show = (tab: HTMLElement): void => {
    if (tab === functions && !byId("functions").firstChild) onFirstUse();
    for (const each of [calls, functions]) {
      each.ariaSelected = String(each === tab);
      each.tabIndex = each === tab ? 0 : -1;
      byId(each.getAttribute("aria-controls")!).hidden = each !== tab;
    }
    byId("tree-tools").hidden = tab !== calls;
  };
  const toggle = (): HTMLElement => {
    const other = calls.ariaSelected === "true" ? functions : calls;
    show(other);
    return other;
  };
  for (const tab of [calls, functions]) {
    tab.addEventListener("click", () => show(tab));
    onKeys(tab, { ArrowLeft: () => toggle().focus(), ArrowRight: () => toggle().focus() });
  }
  onKeys(document.body, { f: () => byId(toggle() === calls ? "tree" : "functions").focus() });
  state.selection.on(() => {
    const hadFocus = byId("functions").contains(document.activeElement);
    show(calls);
    if (hadFocus) byId("tree").focus();
  });
}

export function offerSplitter(): void {
  const [splitter, timeline] = [byId("splitter"), byId("timeline")];
  const grow = (pixels: number): void => {
    timeline.style.height = `${clamp(timeline.offsetHeight + pixels, 40, innerHeight - 260)}px`;
    splitter.ariaValueNow = String(Math.round((timeline.offsetHeight / innerHeight) * 100));
  };
  onDrag(splitter, (event, previous) => grow(event.y - previous.y));
  onKeys(splitter, { ArrowUp: () => grow(-36), ArrowDown: () => grow(36) });
  splitter.addEventListener("focus", () => grow(0));
}
