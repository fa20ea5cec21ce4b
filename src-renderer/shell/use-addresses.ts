import { useEffect, useEffectEvent } from "react";
import { isWebAddress, useFetchPage } from "../library/use-fetch-page.ts";

/** Offers to fetch an address that is dropped on the window, or pasted where no text is being written. */
export function useAddresses(): void {
  const { offer } = useFetchPage();
  const onEvent = useEffectEvent((event: DragEvent | ClipboardEvent): void => {
    const given = event instanceof DragEvent ? event.dataTransfer : event.clipboardData;
    if (!given || given.types.includes("Files") || document.querySelector("dialog[open]")) return;
    const box =
      event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement
        ? event.target
        : undefined;
    if (box && (box.id !== "question" || box.value !== "")) return;
    // What is dragged can't be read before it is dropped.
    if (event.type === "dragover" && given.types.includes("text/uri-list")) event.preventDefault();
    const text = given.getData("text/uri-list").split(/\r?\n/)[0] || given.getData("text/plain");
    if (!isWebAddress(text)) return;
    event.preventDefault();
    void offer(text);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragover", "drop", "paste"] as const)
      addEventListener(type, (event) => onEvent(event), listening);
    return () => listening.abort();
  }, []);
}
