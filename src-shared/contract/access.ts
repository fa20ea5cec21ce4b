import { z } from "zod";
import { call, LibraryName, Nothing } from "./call.ts";

export const TokenInfo = z.object({
  id: z.string(),
  name: z.string(),
  readOnly: z.boolean(),
  /** The one library that it opens, if it is held to one. */
  library: z.string().optional(),
  created: z.number(),
});
export type TokenInfo = z.infer<typeof TokenInfo>;

export const accessCalls = {
  "tokens.list": call({
    summary: "List the API's tokens",
    route: "GET /v1/tokens",
    access: "admin",
    input: Nothing,
    output: z.object({ tokens: z.array(TokenInfo) }),
  }),
  "tokens.create": call({
    summary: "Make a token, which is read-only unless `readOnly` is false. It is shown this once",
    route: "POST /v1/tokens",
    access: "admin",
    input: z.object({
      name: z.string().trim().min(1).max(80),
      readOnly: z.boolean().default(true),
      library: LibraryName.optional(),
    }),
    output: TokenInfo.extend({ token: z.string() }),
  }),
  "tokens.revoke": call({
    summary: "Revoke a token",
    route: "POST /v1/tokens/revoke",
    access: "admin",
    input: z.object({ id: z.string().max(100) }),
    output: Nothing,
  }),
  "tokens.verify": call({
    summary: "What a token may do",
    route: "POST /v1/tokens/verify",
    access: "admin",
    input: z.object({ token: z.string() }),
    output: TokenInfo,
  }),
  connections: call({
    summary: "Where the API listens, and how an MCP client starts Footnote",
    route: "GET /v1/connections",
    access: "admin",
    input: Nothing,
    output: z.object({
      url: z.string().optional(),
      /** Why the API is not listening although it is switched on. */
      obstacle: z.string().optional(),
      mcp: z.object({ command: z.string(), args: z.array(z.string()), env: z.record(z.string(), z.string()) }),
    }),
  }),
};
