import { useEffect, useState } from "react";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";

/** The files that are ticked. One that leaves the library leaves them too. */
export function useSelection(): [string[], (paths: string[]) => void] {
  const { library } = useWorkspace();
  const [selected, setSelected] = useState<string[]>([]);
  const { data, isFetching } = useCall(
    "files.list",
    { library, paths: selected, limit: 1000 },
    { enabled: selected.length > 0, forgetAfterMs: 0 },
  );
  useEffect(() => {
    if (data && !isFetching && data.total < selected.length) setSelected(data.files.map(({ path }) => path));
  }, [data, isFetching, selected]);
  return [selected, setSelected];
}
