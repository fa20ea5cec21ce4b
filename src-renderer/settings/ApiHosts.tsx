import { type ReactNode, useState } from "react";
import { HOST_NAME } from "../../src-shared/host-name.ts";
import type { SettingsProps } from "../data/use-settings.ts";
import { Field } from "../ui/Fields.tsx";

export function ApiHosts({ settings: { apiHosts }, change }: SettingsProps): ReactNode {
  const [problem, setProblem] = useState<string>();
  function save(text: string): void {
    const hosts = text.split(/[\s,]+/).filter(Boolean);
    const wrong = hosts.find((host) => host.length > 253 || !HOST_NAME.test(host));
    setProblem(wrong && `“${wrong}” is no host's name. Leave out http:// and the port.`);
    if (!wrong && hosts.join() !== apiHosts.join()) void change({ apiHosts: hosts });
  }
  return (
    <Field inline label="Other names to answer to" hint="For an app in Docker: host.docker.internal" problem={problem}>
      {(control) => (
        <input
          {...control}
          key={apiHosts.join()}
          defaultValue={apiHosts.join(", ")}
          onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
          onBlur={({ target }) => save(target.value)}
        />
      )}
    </Field>
  );
}
