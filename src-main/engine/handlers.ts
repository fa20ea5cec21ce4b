import type { CallName, EventOf, OutputOf, RequestOf } from "../../src-shared/contract/index.ts";

export interface CallContext<Name extends CallName> {
  /** Aborted when the caller leaves or the engine closes. */
  signal: AbortSignal;
  emit(event: EventOf<Name>): void;
}

export type Handler<Name extends CallName> = (
  request: RequestOf<Name>,
  context: CallContext<Name>,
) => Promise<OutputOf<Name>> | OutputOf<Name>;

export type Handlers<Names extends CallName = CallName> = { [Name in Names]: Handler<Name> };
