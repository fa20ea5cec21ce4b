import { keepPreviousData, type UseQueryResult, useQueries, useQuery } from "@tanstack/react-query";
import type { CallName, InputOf, OutputOf } from "../../src-shared/contract/index.ts";
import { useHost } from "../host/host.ts";

export interface CallUse {
  enabled?: boolean;
  /** Go on showing the last reply while that for a new input is awaited. */
  keepPrevious?: boolean;
  /** Whatever else the reply depends on. */
  version?: unknown;
  /** How long a reply that nothing shows is remembered. */
  forgetAfterMs?: number;
}

const FORGET_AFTER_MS = 60_000;

export function callKey<Name extends CallName>(name: Name, input: InputOf<Name>, version?: unknown): unknown[] {
  return [name, input, version ?? null];
}

/** The reply to a call that only reads, fetched again whenever the engine says that it changed. */
export function useCall<Name extends CallName>(
  name: Name,
  input: InputOf<Name>,
  { enabled, keepPrevious, version, forgetAfterMs = FORGET_AFTER_MS }: CallUse = {},
): UseQueryResult<OutputOf<Name>> {
  const { client } = useHost();
  return useQuery<OutputOf<Name>>({
    queryKey: callKey(name, input, version),
    queryFn: ({ signal }) => client.call(name, input, { signal }),
    enabled,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
    gcTime: forgetAfterMs,
  });
}

export const CHUNK = 100;

/** Of a long list, the chunks that hold these rows. The result gives the chunk for a row, once it has come. */
export function useChunks<Name extends "files.list" | "documents.blocks">(
  name: Name,
  input: InputOf<Name>,
  rows: number[],
  version?: unknown,
): (row: number) => OutputOf<Name> | undefined {
  const { client } = useHost();
  const chunks = [...new Set(rows.map((row) => Math.floor(row / CHUNK)))];
  const replies = useQueries({
    queries: chunks.map((chunk) => {
      const slice = { ...input, offset: chunk * CHUNK, limit: CHUNK };
      return {
        queryKey: callKey(name, slice, version),
        queryFn: ({ signal }: { signal: AbortSignal }): Promise<unknown> => client.call(name, slice, { signal }),
        gcTime: FORGET_AFTER_MS,
      };
    }),
  });
  return (row) => replies[chunks.indexOf(Math.floor(row / CHUNK))]?.data as OutputOf<Name> | undefined;
}
