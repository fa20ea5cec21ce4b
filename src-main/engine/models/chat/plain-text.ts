/** Markers of the common chat templates, for servers whose vocabulary is unknown and for templates made of plain text. */
const COMMON_MARKERS = [
  String.raw`<[|｜][^\s<>]{1,40}>`,
  String.raw`<\w{1,40}\|>`,
  String.raw`</?(?:s|bos|eos|think|thinking|(?:start|end)_of_turn|tool_call|tool_response|seed:\w+)>`,
  String.raw`\[/?(?:INST|SYSTEM_PROMPT|THINK|TOOL_CALLS|TOOL_RESULTS)\]`,
  "<</?SYS>>",
];

/**
 * Returns a function that puts a space into every marker in a text, so that none can open a turn or a thought.
 * Turning off special tokens is not enough: llama.cpp still matches those that a vocabulary calls user-defined.
 */
export function markerBreaker(vocabularyMarkers: readonly string[] = []): (text: string) => string {
  const own = vocabularyMarkers
    .filter((marker) => [...marker].length > 1 && /^[^\s▁]/.test(marker))
    .map((marker) => marker.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const firstCharacter = new RegExp(`(?=${[...COMMON_MARKERS, ...own].join("|")}).`, "gu");
  return (text) => text.replace(firstCharacter, "$& ");
}
