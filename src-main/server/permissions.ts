import type { TokenInfo } from "../../src-shared/contract/access.ts";
import { type CallName, type Client, contract } from "../../src-shared/contract/index.ts";
import { FootnoteError } from "../../src-shared/errors.ts";

export type Rights = Pick<TokenInfo, "readOnly" | "library">;

/** Throws unless these rights allow the call. Returns its input, held to their library. */
export function permit<Input extends object>({ readOnly, library }: Rights, name: CallName, input: Input): Input {
  const { access } = contract[name];
  const { library: asked, chatId } = input as { library?: unknown; chatId?: unknown };
  if (readOnly && access !== "read") {
    throw new FootnoteError(
      "forbidden",
      "This token is read-only. For one that can make changes, go to Settings or run `footnote tokens create <name> --write`.",
    );
  }
  if (readOnly && chatId !== undefined) {
    throw new FootnoteError("forbidden", "A read-only token can't add to a chat. Send `history` in place of `chatId`.");
  }
  if (library === undefined) return input;
  // The same words whether or not the other library exists.
  if (access === "admin" || (asked !== undefined && String(asked).trim().toLowerCase() !== library.toLowerCase())) {
    throw new FootnoteError("forbidden", `Only the library "${library}" is open to this client.`);
  }
  return { ...input, library };
}

/** The engine as far as some rights reach. Every route and every MCP tool calls it through this. */
export function restrict(engine: Client, rights: Rights): Client {
  return { call: async (name, input, options) => engine.call(name, permit(rights, name, input), options) };
}
