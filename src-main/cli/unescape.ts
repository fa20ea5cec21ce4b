const PUNCTUATION = /[!-/:-@[-`{-~]/;

/** Returns a function that drops Markdown's escapes from a stream, however it is cut. Code keeps its backslashes. */
export function unescaper(): (markdown: string) => string {
  let [escaping, inCode, lastWasTick] = [false, false, false];
  return (markdown) => {
    let shown = "";
    for (const character of markdown) {
      if (escaping) {
        shown += PUNCTUATION.test(character) ? character : `\\${character}`;
        [escaping, lastWasTick] = [false, false];
        continue;
      }
      // A run of backticks opens or closes code once.
      if (character === "`" && !lastWasTick) inCode = !inCode;
      lastWasTick = character === "`";
      escaping = character === "\\" && !inCode;
      if (!escaping) shown += character;
    }
    return shown;
  };
}
