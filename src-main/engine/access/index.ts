import { randomUUID } from "node:crypto";
import type { TokenInfo } from "../../../src-shared/contract/access.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Libraries } from "../library/types.ts";
import type { Services } from "../services.ts";
import { dropRevoked, noteRevoked } from "./revocations.ts";
import { hashSecret, newSecret } from "./secrets.ts";
import type { Access, Connections } from "./types.ts";

interface TokenRow {
  id: string;
  name: string;
  read_only: number;
  library: string | null;
  created: number;
}

// A token refers to its library by id, so it follows a rename and never passes to a later library of the same name.
const SELECT_TOKENS = `
  SELECT tokens.id, tokens.name, read_only, libraries.name AS library, tokens.created
  FROM tokens LEFT JOIN libraries ON libraries.id = tokens.library
  WHERE (tokens.library IS NULL OR libraries.id IS NOT NULL)`;

function toInfo({ id, name, read_only, library, created }: TokenRow): TokenInfo {
  return { id, name, readOnly: read_only === 1, library: library ?? undefined, created };
}

function installedCommand(): Connections {
  return { mcp: { command: "footnote", args: ["mcp"], env: {} } };
}

export function openAccess(
  { database, changes, folders }: Services,
  libraries: Libraries,
  connections: () => Connections = installedCommand,
): Access {
  dropRevoked(database, folders.home);

  function verify(token: string): TokenInfo {
    const row = database.prepare(`${SELECT_TOKENS} AND hash = ?`).get(hashSecret(token));
    if (row) return toInfo(row as TokenRow);
    throw new FootnoteError(
      "unauthorized",
      "This token is unknown or revoked. Make one in Settings, or with `footnote tokens create`.",
    );
  }

  return {
    handlers: {
      "tokens.list": () => {
        const rows = database.prepare(`${SELECT_TOKENS} ORDER BY tokens.rowid`).all() as TokenRow[];
        return { tokens: rows.map(toInfo) };
      },
      "tokens.create": ({ name, readOnly, library }) => {
        const token = newSecret();
        const libraryId = library === undefined ? null : libraries.get(library).id;
        database
          .prepare("INSERT INTO tokens (id, name, hash, read_only, library, created) VALUES (?, ?, ?, ?, ?, ?)")
          .run(randomUUID(), name, hashSecret(token), Number(readOnly), libraryId, Date.now());
        changes.announce("access");
        return { ...verify(token), token };
      },
      "tokens.revoke": ({ id }) => {
        const [revoked] = database.prepare("DELETE FROM tokens WHERE id = ? RETURNING hash").all(id);
        if (!revoked) throw new FootnoteError("not-found", "No token has this id. List the tokens to see their ids.");
        changes.announce("access");
        noteRevoked(folders.home, String(revoked.hash));
        return {};
      },
      "tokens.verify": ({ token }) => verify(token),
      connections,
    },
  };
}
