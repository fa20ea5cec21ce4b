import type { CallName, CallOptions, InputOf, OutputOf } from "../../src-shared/contract/index.ts";
import { useHost } from "../host/host.ts";
import { useToasts } from "../ui/Toasts.tsx";

export type Act = <Name extends CallName>(
  name: Name,
  input: InputOf<Name>,
  options?: CallOptions<Name>,
) => Promise<OutputOf<Name> | undefined>;

/** Makes a call for the user. If it fails they are told why, and the result is undefined. */
export function useAction(): Act {
  const { client } = useHost();
  const { attempt } = useToasts();
  return (name, input, options) => attempt(() => client.call(name, input, options));
}
