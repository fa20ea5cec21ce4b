export const KEY_VARIABLE = "FOOTNOTE_ENDPOINT_KEY";
/** The address of the one server that the key is for. Settings can't stand in for it, since a backup replaces them. */
export const SERVER_VARIABLE = "FOOTNOTE_ENDPOINT_KEY_FOR";

export function environmentKeyFor(url: string): string | undefined {
  const named = process.env[SERVER_VARIABLE] ?? "";
  const isItsServer = URL.canParse(named) && new URL(named).origin === new URL(url).origin;
  return (isItsServer && process.env[KEY_VARIABLE]) || undefined;
}

/** For a server that wants a key and was sent none. */
export function missingKeyRemedy(url: string): string {
  if (!process.env[KEY_VARIABLE]) return "Enter one in Settings.";
  return `Enter one in Settings or, if ${KEY_VARIABLE} is its key, start Footnote with ${SERVER_VARIABLE}=${new URL(url).origin} too.`;
}
