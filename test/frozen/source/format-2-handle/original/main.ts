import "./script.cjs";

const useRef = <T>(current: T) => ({ current });

export function usePair(start: number): [number, string] {
  return [useRef(start).current, "a"];
}

export const useBox = () => ({ box: useRef(0) });

export function useTitle(title: string, ...rest: number[]) {
  if (useRef(title).current === "") return;
  if (rest.length > 0) {
    return;
  }
  usePair(2);
}

export async function Page(id: string): Promise<string> {
  return id + useRef(1).current;
}

useTitle("");
useTitle("a", 1);
useTitle("b");
console.log(useBox(), await Page("p"));
