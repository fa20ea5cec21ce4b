import { once } from "node:events";
import type { settingsCalls } from "../../../src-shared/contract/settings.ts";
import type { Handlers } from "../handlers.ts";
import type { Services } from "../services.ts";

export function settingsHandlers({ settings, changes }: Services): Handlers<keyof typeof settingsCalls> {
  return {
    "settings.get": () => settings.get(),
    "settings.update": (changed) => settings.update(changed),
    watch: async (_, { signal, emit }) => {
      const stopListening = changes.listen((topic) => emit({ type: "change", topic }));
      await once(signal, "abort");
      stopListening();
      return {};
    },
  };
}
