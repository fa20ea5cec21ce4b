import { once } from "node:events";
import type { settingsCalls } from "../../../src-shared/contract/settings.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Handlers } from "../handlers.ts";
import type { Services } from "../services.ts";

export function settingsHandlers({ settings, changes }: Services): Handlers<keyof typeof settingsCalls> {
  return {
    "settings.get": () => settings.get(),
    "settings.update": ({ instructionsWere, ...changed }) => {
      if (
        instructionsWere !== undefined &&
        ![instructionsWere, changed.instructions].includes(settings.get().instructions)
      )
        throw new FootnoteError(
          "conflict",
          "The instructions have been changed elsewhere. Look at those before you replace them.",
        );
      return settings.update(changed);
    },
    watch: async (_, { signal, emit }) => {
      const stopListening = changes.listen((topic) => emit({ type: "change", topic }));
      await once(signal, "abort");
      stopListening();
      return {};
    },
  };
}
