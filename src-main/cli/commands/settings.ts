import { DEFAULT_SETTINGS, type Settings } from "../../../src-shared/contract/settings.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Commands } from "../command.ts";
import { table } from "../format.ts";

function describeSettings(settings: Settings): string {
  return table(Object.entries(settings).map(([name, value]) => [name, String(value)]));
}

/** The engine judges whether the value suits the setting. */
function parseSetting(name: string, text: string): Partial<Settings> {
  if (!Object.hasOwn(DEFAULT_SETTINGS, name)) {
    throw new FootnoteError("invalid", `There is no setting "${name}". \`footnote settings\` lists them.`);
  }
  if (Array.isArray(DEFAULT_SETTINGS[name as keyof Settings])) return { [name]: text.split(/[\s,]+/).filter(Boolean) };
  if (typeof DEFAULT_SETTINGS[name as keyof Settings] === "string") return { [name]: text };
  return { [name]: /^(true|false|(0|[1-9]\d*)(\.\d+)?)$/.test(text) ? JSON.parse(text) : text };
}

export const commands: Commands = {
  "settings list": {
    summary: "Show the settings",
    async run({ terminal, open }) {
      const settings = await (await open()).call("settings.get", {});
      terminal.result(settings, describeSettings(settings));
    },
  },
  "settings set": {
    summary: "Change a setting. Without a value it goes back to its default",
    args: "<name> [value]",
    async run({ args: [name = "", text], terminal, open }) {
      const changed = parseSetting(name, text ?? String(DEFAULT_SETTINGS[name as keyof Settings]));
      const settings = await (await open()).call("settings.update", changed);
      terminal.result(settings, describeSettings(settings));
    },
  },
};
