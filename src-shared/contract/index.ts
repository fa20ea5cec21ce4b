import type { z } from "zod";
import { accessCalls } from "./access.ts";
import { answerCalls } from "./answer.ts";
import { categoryCalls } from "./categories.ts";
import { compareCalls } from "./compare.ts";
import { documentCalls } from "./documents.ts";
import { eraseCalls } from "./erase.ts";
import { evaluateCalls } from "./evaluate.ts";
import { gridCalls } from "./grids.ts";
import { libraryCalls } from "./library.ts";
import { modelCalls } from "./models.ts";
import { sampleCalls } from "./samples.ts";
import { searchCalls } from "./search.ts";
import { settingsCalls } from "./settings.ts";
import { tableCalls } from "./tables.ts";

/** Every call, declared once. IPC, HTTP, OpenAPI and the client's types all follow from this table. */
export const contract = {
  ...libraryCalls,
  ...sampleCalls,
  ...documentCalls,
  ...compareCalls,
  ...searchCalls,
  ...answerCalls,
  ...tableCalls,
  ...categoryCalls,
  ...gridCalls,
  ...eraseCalls,
  ...modelCalls,
  ...evaluateCalls,
  ...settingsCalls,
  ...accessCalls,
};

type Contract = typeof contract;
export type CallName = keyof Contract;
/** What a caller sends. */
export type InputOf<Name extends CallName> = z.input<Contract[Name]["input"]>;
/** What a handler receives: checked, with its defaults filled in. */
export type RequestOf<Name extends CallName> = z.output<Contract[Name]["input"]>;
export type OutputOf<Name extends CallName> = z.output<Contract[Name]["output"]>;
export type EventOf<Name extends CallName> = z.output<NonNullable<Contract[Name]["events"]>>;

export interface CallOptions<Name extends CallName = CallName> {
  signal?: AbortSignal;
  onEvent?: (event: EventOf<Name>) => void;
}

/** The engine as a caller sees it, whether in the same process, over IPC or over HTTP. It rejects with a `FootnoteError`. */
export interface Client {
  call<Name extends CallName>(name: Name, input: InputOf<Name>, options?: CallOptions<Name>): Promise<OutputOf<Name>>;
}

export function isCallName(name: unknown): name is CallName {
  return typeof name === "string" && Object.hasOwn(contract, name);
}
