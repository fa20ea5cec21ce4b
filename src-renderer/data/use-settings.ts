import { useQueryClient } from "@tanstack/react-query";
import type { Settings } from "../../src-shared/contract/settings.ts";
import { useAction } from "./use-action.ts";
import { callKey, useCall } from "./use-call.ts";

type ChangeSettings = (change: Partial<Settings>) => Promise<void>;

export interface SettingsProps {
  settings: Settings;
  change: ChangeSettings;
}

/** A change shows at once, and is taken back if the engine refuses it. */
export function useSettings(): [Settings | undefined, ChangeSettings] {
  const queries = useQueryClient();
  const act = useAction();
  const settings = useCall("settings.get", {}).data;
  const queryKey = callKey("settings.get", {});

  async function change(changed: Partial<Settings>): Promise<void> {
    queries.setQueryData<Settings>(queryKey, (before) => before && { ...before, ...changed });
    if (!(await act("settings.update", changed))) await queries.invalidateQueries({ queryKey });
  }
  return [settings, change];
}
