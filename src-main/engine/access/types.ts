import type { accessCalls } from "../../../src-shared/contract/access.ts";
import type { OutputOf } from "../../../src-shared/contract/index.ts";
import type { Handlers } from "../handlers.ts";

export type Connections = OutputOf<"connections">;

export interface Access {
  handlers: Handlers<keyof typeof accessCalls>;
}
