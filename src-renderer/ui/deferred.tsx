import { type ComponentType, type ReactNode, useEffect, useState } from "react";

export type Deferred<Props> = ((props: Props) => ReactNode) & { preload(): Promise<void> };

/**
 * A component whose code loads when it is first wanted. React's `lazy` does that too,
 * but holds the first showing back by 300 ms, which is far longer than a load from this machine takes.
 */
export function deferred<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): Deferred<Props> {
  let outcome: { default: ComponentType<Props> } | { error: unknown } | undefined;

  async function preload(): Promise<void> {
    outcome = await load().catch((error: unknown) => ({ error }));
  }

  function Loaded(props: Props): ReactNode {
    const [known, setKnown] = useState(outcome);
    useEffect(() => {
      if (!known) void preload().then(() => setKnown(outcome));
    }, [known]);
    if (known && "error" in known) throw known.error;
    return known && <known.default {...props} />;
  }
  return Object.assign(Loaded, { preload });
}
