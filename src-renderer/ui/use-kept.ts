import { useCallback, useState } from "react";

/** State that outlives its view, a reload and a restart: what the user has typed and not saved. */
export function useKept<Value>(name: string): [Value | undefined, (value: Value | undefined) => void] {
  const key = `footnote.unsaved.${name}`;
  const [value, setValue] = useState<Value | undefined>(
    () => JSON.parse(localStorage.getItem(key) ?? "null") ?? undefined,
  );
  const keep = useCallback(
    (next: Value | undefined): void => {
      setValue(next);
      if (next === undefined) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(next));
    },
    [key],
  );
  return [value, keep];
}
