import type { Context } from "../context.ts";
import type { Finding } from "../evidence.ts";

/** What the chat model fills in for any tool. */
export interface Arguments {
  /** The request, standing alone. */
  text: string;
  /** The files that are meant, as the user calls them, or "all". */
  files: string;
}

/** A request, and the call that fits it. The model reads these as earlier turns. */
export interface Example extends Partial<Arguments> {
  request: string;
  /** The exchange before it. */
  after?: [question: string, answer: string];
  language?: string;
}

/** A request that a tool has taken for its own. */
export interface Claim {
  run(): Promise<Finding | undefined>;
  /** Set where the engine has the whole answer, and a chat model could only spoil it. */
  isExact?: boolean;
}

/** A way to learn more than a search gives. It only reads, and only what the question's filter allows. */
export interface Tool {
  name: string;
  /** For the chat model. */
  purpose: string;
  examples: Example[];
  /** Whether it is worth offering, going by what there is. */
  fits?(context: Context): boolean | Promise<boolean>;
  /** Nothing, where it can't be done. The search's own evidence then stands. */
  call(request: Arguments, context: Context): Promise<Finding | undefined>;
  /** One small rule on English wording, for when no chat model can call it. */
  claim?(text: string, context: Context): Promise<Claim | undefined>;
}
