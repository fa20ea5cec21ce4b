import { z } from "zod";
import type { Access } from "../../../src-shared/contract/call.ts";
import { Failure } from "../../../src-shared/contract/failure.ts";
import { VERSION } from "../../session/version.ts";
import { type Operation, operations } from "./catalogue.ts";
import { eventSchemas, fieldsOf, namedSchemas, requestSchema, toSchema } from "./schemas.ts";

export const WHO_MAY_CALL: Record<Access, string> = {
  read: "Any token may call it.",
  write: "It needs a token that is not read-only.",
  admin: "It needs a token that is neither read-only nor held to one library.",
};

const UPLOAD_FORM = {
  type: "object",
  required: ["file"],
  properties: {
    file: { type: "string", contentMediaType: "application/octet-stream" },
    name: { type: "string" },
    library: { type: "string" },
    tags: { type: "array", items: { type: "string" } },
    metadata: { type: "string", description: "A JSON object of strings." },
  },
};

function describeRequest({ name, method, path, input }: Operation): object {
  const schema = requestSchema(input);
  if (method === "POST") {
    const form = name === "files.upload" && { "multipart/form-data": { schema: UPLOAD_FORM } };
    return { requestBody: { required: !!schema.required, content: { "application/json": { schema }, ...form } } };
  }
  const inPath = path.endsWith("{id}") ? [{ name: "id", in: "path", required: true, schema: { type: "string" } }] : [];
  const inQuery = fieldsOf(schema).map(([field, { description, ...rest }]) => ({
    name: field,
    in: "query",
    description,
    required: schema.required?.includes(field),
    schema: rest,
  }));
  return { parameters: [...inPath, ...inQuery] };
}

function describeOperation(operation: Operation): object {
  const { name, group, summary, access, status = 200, output, events } = operation;
  const named = events && eventSchemas(events);
  const stream = named && {
    "text/event-stream": {
      schema: {
        type: "string",
        description: `The events ${named.map(([event]) => event).join(", ")}; then done, with the reply, or error.`,
      },
      "x-events": Object.fromEntries(named),
    },
  };
  return {
    operationId: name,
    tags: [group],
    summary,
    description: WHO_MAY_CALL[access],
    ...describeRequest(operation),
    responses: {
      [status]: { description: "Success", content: { "application/json": { schema: toSchema(output) }, ...stream } },
      default: { $ref: "#/components/responses/Failure" },
    },
  };
}

export function openApiDocument(): object {
  const paths: Record<string, object> = {};
  for (const operation of operations()) {
    paths[operation.path] = {
      ...paths[operation.path],
      [operation.method.toLowerCase()]: describeOperation(operation),
    };
  }
  const failure = { "application/json": { schema: toSchema(z.object({ error: Failure })) } };
  return {
    openapi: "3.1.0",
    info: { title: "Footnote", version: VERSION, license: { name: "MIT", identifier: "MIT" } },
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
      responses: { Failure: { description: "A failure, with its cause and remedy", content: failure } },
      schemas: namedSchemas(),
    },
  };
}
