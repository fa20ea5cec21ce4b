import type { Problems } from "../ui/use-submit.ts";

export interface ServerForm {
  url: string;
  key: string;
  model: string;
  context: string;
}

/** People leave out the scheme of an address on their own network. */
export function addressIn({ url }: ServerForm): string {
  return url.includes("://") ? url.trim() : `http://${url.trim()}`;
}

/** A key is for one server, whatever the path. */
export function isSameServer(one: string, other: string | undefined = ""): boolean {
  return URL.canParse(one) && URL.canParse(other) && new URL(one).origin === new URL(other).origin;
}

/** Takes "8192", "8,192" and "8k". */
export function contextIn({ context }: ServerForm): number | undefined {
  const typed = context.replace(/[\s,]/g, "");
  return typed ? Number(typed.replace(/k$/i, "")) * (/k$/i.test(typed) ? 1024 : 1) : undefined;
}

export function problemsOf(form: ServerForm): Problems {
  const [url, tokens = 4096] = [addressIn(form), contextIn(form)];
  const isLength = Number.isInteger(tokens) && tokens >= 1024 && tokens <= 1_000_000;
  return {
    url:
      /^https?:\S+$/i.test(url) && URL.canParse(url) ? undefined : "Enter an address like http://localhost:11434/v1.",
    context: isLength ? undefined : "Enter a whole number from 1,024 to 1,000,000, or leave it empty.",
  };
}
