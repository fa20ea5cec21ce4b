import { expect, test } from "vitest";
import { openApiDocument } from "../../../src-main/server/reference/openapi.ts";
import { referencePage } from "../../../src-main/server/reference/page.ts";
import { contract } from "../../../src-shared/contract/index.ts";

const document = JSON.parse(JSON.stringify(openApiDocument()));

test("every call of the contract is an operation, and every reference resolves", () => {
  for (const [name, { route }] of Object.entries(contract)) {
    const [method, path] = route.split(" ");
    expect(document.paths[path][method.toLowerCase()].operationId).toBe(name);
  }
  for (const [, target] of JSON.stringify(document).matchAll(/"\$ref":"#\/([^"]+)"/g)) {
    expect(
      target.split("/").reduce((part, key) => part?.[key], document),
      target,
    ).toBeDefined();
  }
});

test("schemas carry the contract's fields, bounds and events", () => {
  const search = document.paths["/v1/search"].post.requestBody.content["application/json"].schema;
  expect(search).toMatchObject({ required: ["query"], properties: { limit: { maximum: 100, default: 10 } } });
  const { content } = document.paths["/v1/ask"].post.responses[200];
  expect(content["application/json"].schema).toEqual({ $ref: "#/components/schemas/Answer" });
  expect(content["text/event-stream"]["x-events"].token.required).toEqual(["text"]);
  expect(document.components.schemas.Sentence.properties.support.enum).toContain("unsupported");
});

test("a GET takes only strings, which a query can carry", () => {
  const parameters = Object.values(document.paths).flatMap((path) => path.get?.parameters ?? []);
  expect(new Set(parameters.map(({ schema }) => schema.type))).toEqual(new Set(["string"]));
});

test("the page shows every route, links only to itself, and runs no script", () => {
  const page = referencePage();
  for (const path of Object.keys(document.paths)) expect(page).toContain(`<code>${path}</code>`);
  const links = [...page.matchAll(/(?:href|src)="([^"]+)"/g)].map(([, link]) => link);
  expect(links.filter((link) => !page.includes(`id="${link.slice(1)}"`))).toEqual(["/docs.css"]);
  expect(page).not.toContain("<script");
});
