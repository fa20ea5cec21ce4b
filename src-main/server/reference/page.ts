import { VERSION } from "../../session/version.ts";
import { inMegabytes, LIMITS } from "../limits.ts";
import { STATUS_OF } from "../replies.ts";
import { type Operation, operations } from "./catalogue.ts";
import { WHO_MAY_CALL } from "./openapi.ts";
import { eventSchemas, fieldsOf, namedSchemas, requestSchema, type Schema, toSchema } from "./schemas.ts";

/** Backticks mark code. */
function prose(text: string): string {
  return text.replace(/[&<>"]/g, (found) => `&#${found.charCodeAt(0)};`).replace(/`([^`]+)`/g, "<code>$1</code>");
}

function describeType(schema: Schema): string {
  const name = schema.$ref?.split("/").at(-1);
  if (name) return `<a href="#${name}">${name}</a>`;
  const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (values) return values.map((value) => prose(JSON.stringify(value))).join(" | ");
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return choices.map(describeType).join(" | ");
  if (schema.prefixItems) return `[${(schema.prefixItems as Schema[]).map(describeType).join(", ")}]`;
  if (schema.items) return `${describeType(schema.items as Schema)}[]`;
  if (schema.additionalProperties) return `{ [key]: ${describeType(schema.additionalProperties as Schema)} }`;
  return schema.format ?? [schema.type ?? "any"].flat().join(" | ");
}

function describeBounds({ minimum, maximum, maxLength, maxItems, default: usual }: Schema): string[] {
  const notes = [
    maximum !== undefined && `From ${minimum ?? 0} to ${maximum.toLocaleString("en")}.`,
    maxLength !== undefined && `Up to ${maxLength.toLocaleString("en")} characters.`,
    maxItems !== undefined && `Up to ${maxItems.toLocaleString("en")}.`,
    usual !== undefined && `By default \`${JSON.stringify(usual)}\`.`,
  ];
  return notes.filter((note) => note !== false);
}

function fieldRows(schema: Schema, prefix = ""): string[] {
  if (schema.items) return fieldRows(schema.items as Schema, prefix.replace(/\.$/, "[]."));
  if (schema.anyOf) return schema.anyOf.flatMap((choice) => fieldRows(choice, prefix));
  return fieldsOf(schema).flatMap(([name, field]) => {
    const optional = schema.required?.includes(name) ? "" : "<span>?</span>";
    const notes = prose([field.description ?? "", ...describeBounds(field)].join(" "));
    const row = `<tr><th><span>${prefix}</span>${name}${optional}<td class="type">${describeType(field)}<td>${notes}`;
    return [row, ...fieldRows(field, `${prefix}${name}.`)];
  });
}

function fields(title: string, schema: Schema): string {
  const rows = schema.$ref ? [`<tr><td class="type">${describeType(schema)}`] : fieldRows(schema);
  return rows.length > 0 ? `<table><caption>${title}</caption>${rows.join("")}</table>` : "";
}

function describeOperation({ name, method, path, summary, access, status, input, output, events }: Operation): string {
  const streamed = events ? eventSchemas(events).map(([event, data]) => fields(`Event: ${event}`, data)) : [];
  return `<details id="${name}">
    <summary><b class="${method}">${method}</b><code>${path}</code><span>${prose(summary)}</span></summary>
    <p>${WHO_MAY_CALL[access]}</p>
    ${fields(method === "GET" ? "Query" : "Body", requestSchema(input))}
    ${fields(status ? `Reply (${status})` : "Reply", toSchema(output))}${streamed.join("")}
  </details>`;
}

function introduction(): string {
  const paragraphs = [
    "Every route takes `Authorization: Bearer <token>`. Make a token in Settings, or with `footnote tokens create`. " +
      "Bodies are JSON, paths are absolute, pages count from 1, and a `?` marks a field that may be absent.",
    "A route with events streams them if the request accepts `text/event-stream`. The last one is `done`, with the " +
      "whole reply, or `error`. Closing the connection stops the work.",
    `A body may be ${inMegabytes(LIMITS.bodyBytes)}, and an upload ${inMegabytes(LIMITS.uploadBytes)}. A token may ` +
      `send ${LIMITS.requestsPerSecond} requests a second, and have ${LIMITS.waitingQuestionsPerToken} questions waiting.`,
  ];
  return `<pre>curl http://127.0.0.1:PORT/v1/ask -H "Authorization: Bearer $TOKEN" \\
  -d '{"question": "How long is the notice period?"}'</pre>${paragraphs.map((text) => `<p>${prose(text)}</p>`).join("")}`;
}

function failures(): string {
  const rows = [...new Set(Object.values(STATUS_OF))].map((status) => {
    const codes = Object.entries(STATUS_OF).filter((entry) => entry[1] === status);
    return `<tr><th>${status}<td class="type">${codes.map(([code]) => code).join(", ")}`;
  });
  const shape = prose('A failure is `{"error": {"code", "message"}}`. The message names the cause and the remedy.');
  return `<p>${shape}</p><table>${rows.join("")}</table>`;
}

/** The whole reference on one page, with no script and nothing to fetch from elsewhere. */
export function referencePage(): string {
  const groups = new Map<string, string>();
  for (const each of operations()) groups.set(each.group, (groups.get(each.group) ?? "") + describeOperation(each));
  const types = Object.entries(namedSchemas()).map(
    ([name, schema]) => `<div id="${name}">${fields(name, schema)}</div>`,
  );
  const sections = [...groups.set("Types", types.join("")).set("Failures", failures())];
  const anchor = (title: string): string => title.toLowerCase().replaceAll(" ", "-").concat("-section");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Footnote API</title><link rel="stylesheet" href="/docs.css">
<nav aria-label="Sections">${sections.map(([title]) => `<a href="#${anchor(title)}">${title}</a>`).join("")}</nav>
<main><h1>Footnote API <small>${VERSION}</small></h1>${introduction()}
${sections.map(([title, body]) => `<h2 id="${anchor(title)}">${title}</h2>${body}`).join("\n")}</main>
</html>`;
}

export const REFERENCE_STYLE = `
:root { color-scheme: light dark; --ink: #1f1e1b; --soft: #66635c; --line: #e4e1d9; --paper: #fdfcfa; --tint: #f4f2ec; --accent: #1f5c99; --get: #24704a }
@media (prefers-color-scheme: dark) {
  :root { --ink: #ebe9e4; --soft: #a5a29a; --line: #37352f; --paper: #1a1917; --tint: #262521; --accent: #8ab8ee; --get: #7cc9a0 }
}
body { display: flex; gap: 3rem; max-width: 74rem; margin: 0 auto; padding: 0 1.5rem 5rem; font: 15px/1.55 system-ui, sans-serif; color: var(--ink); background: var(--paper) }
nav { position: sticky; top: 0; align-self: start; display: grid; gap: .45rem; flex: none; padding-top: 3.2rem }
nav a { color: var(--soft); text-decoration: none }
a, nav a:hover { color: var(--accent) }
main { flex: 1; min-width: 0 }
h1 { margin: 2.5rem 0 1rem }
h2 { margin: 2.5rem 0 .6rem; font-size: 1.2rem }
small, th span, summary span, details p, caption { color: var(--soft); font-weight: 400 }
small { font-size: 1rem }
code, pre, th, .type, summary b { font: .87rem/1.6 ui-monospace, Menlo, Consolas, monospace }
pre { padding: 1rem; border-radius: 8px; overflow-x: auto; background: var(--tint) }
details { border-top: 1px solid var(--line) }
details[open] { padding-bottom: 1rem }
summary { display: grid; grid-template-columns: 2.6rem 16rem 1fr; gap: .6rem; align-items: baseline; padding: .55rem .4rem; cursor: pointer }
summary:hover, details[open] summary { background: var(--tint) }
summary b { font-weight: 700; color: var(--accent) }
summary b.GET { color: var(--get) }
details p { margin: .7rem .4rem }
table { width: 100%; margin-top: 1rem; border-collapse: collapse; table-layout: fixed }
caption { padding: .2rem .4rem; text-align: left; font-weight: 600 }
th, td { padding: .3rem .4rem; border-top: 1px solid var(--line); text-align: left; vertical-align: baseline; overflow-wrap: anywhere }
th, .type { width: 27% }
@media (max-width: 56rem) { nav { display: none } summary { grid-template-columns: 2.6rem 1fr } summary span { grid-column: 2 } }
`;
