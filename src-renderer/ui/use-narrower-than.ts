import { useSyncExternalStore } from "react";

function onResize(listener: () => void): () => void {
  window.addEventListener("resize", listener);
  return () => window.removeEventListener("resize", listener);
}

export function useNarrowerThan(pixels: number): boolean {
  return useSyncExternalStore(onResize, () => innerWidth < pixels);
}
