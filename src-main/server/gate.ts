import type { Client } from "../../src-shared/contract/index.ts";
import { FootnoteError } from "../../src-shared/errors.ts";
import { isSameSecret } from "../engine/access/secrets.ts";
import { FairQueue } from "./fair-queue.ts";
import type { Limits } from "./limits.ts";
import { permit, type Rights, restrict } from "./permissions.ts";

const OWNER = "owner";

/** A request that has been let in. */
export interface Visit {
  rights: Rights;
  /** The engine, as far as the token reaches. Its calls stop when the visit does. */
  client: Client;
  /** Aborted when the client leaves, the token is revoked or the server closes. */
  signal: AbortSignal;
}

interface Account {
  token: string;
  open: Set<AbortController>;
  allowance: number;
  countedAt: number;
}

/** Decides who gets in, how often, and in what order. */
export class Gate {
  readonly #engine: Client;
  readonly #limits: Limits;
  readonly #ownerToken: string | undefined;
  readonly #questions: FairQueue;
  readonly #accounts = new Map<string, Account>();

  constructor(engine: Client, limits: Limits, ownerToken?: string) {
    this.#engine = engine;
    this.#limits = limits;
    this.#ownerToken = ownerToken;
    this.#questions = new FairQueue({
      running: limits.runningQuestions,
      waitingPerClient: limits.waitingQuestionsPerToken,
      waiting: limits.waitingQuestions,
    });
  }

  async admit(
    authorization: string | undefined,
    stop: AbortController,
    serve: (visit: Visit) => Promise<void>,
  ): Promise<void> {
    const token = authorization?.match(/^Bearer +(\S+)$/i)?.[1];
    if (!token) throw new FootnoteError("unauthorized", "Send a token, as `Authorization: Bearer <token>`.");
    const rights = await this.#identify(token);
    const account = this.#charge(rights.id, token);
    const { signal } = stop;

    const call: Client["call"] = async (name, input, options) => {
      const bound = { ...options, signal };
      permit(rights, name, input);
      // The library may get another name, and another library its name, while a body arrives or a question waits.
      const run = async () => restrict(this.#engine, await this.#identify(token)).call(name, input, bound);
      return name === "ask" || name === "extract" ? this.#questions.run(rights.id, signal, run) : run();
    };

    account.open.add(stop);
    try {
      await serve({ rights, client: { call }, signal });
    } finally {
      account.open.delete(stop);
    }
  }

  /** Ends the requests whose tokens have been revoked, or have gone with their library. */
  async dismissRevoked(): Promise<void> {
    for (const [id, { token, open }] of this.#accounts) {
      await this.#identify(token).catch((error: unknown) => {
        for (const stop of open) stop.abort(error);
        this.#accounts.delete(id);
      });
    }
  }

  async #identify(token: string): Promise<Rights & { id: string }> {
    if (this.#ownerToken && isSameSecret(token, this.#ownerToken)) return { id: OWNER, readOnly: false };
    return this.#engine.call("tokens.verify", { token });
  }

  #charge(id: string, token: string): Account {
    const { burst, requestsPerSecond, openRequestsPerToken } = this.#limits;
    const now = performance.now();
    const account = this.#accounts.get(id) ?? { token, open: new Set(), allowance: burst, countedAt: now };
    this.#accounts.set(id, account);
    account.allowance = Math.min(burst, account.allowance + ((now - account.countedAt) / 1000) * requestsPerSecond);
    account.countedAt = now;
    if (account.open.size >= openRequestsPerToken) {
      throw new FootnoteError("busy", `A token may have ${openRequestsPerToken} requests open. Wait for some to end.`);
    }
    if (account.allowance < 1) {
      throw new FootnoteError("busy", `A token may send ${requestsPerSecond} requests a second. Slow down.`);
    }
    // The owner's token is the window's, which must not be slowed.
    if (id !== OWNER) account.allowance--;
    return account;
  }
}
