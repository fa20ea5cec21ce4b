import { z } from "zod";
import { Answer, Citation, Sentence } from "../../../src-shared/contract/answer.ts";
import { Failure } from "../../../src-shared/contract/failure.ts";
import { FileInfo, LibraryInfo, Problem, Status } from "../../../src-shared/contract/library.ts";
import { ChatRuntime, ModelInfo } from "../../../src-shared/contract/models.ts";
import { Filter, SearchResult, Turn } from "../../../src-shared/contract/search.ts";
import { FIELD_NOTES } from "./catalogue.ts";

export type Schema = z.core.JSONSchema.JSONSchema;

/** Generated clients take their type names from these, so a name here never changes. */
const NAMED: Record<string, z.core.$ZodType> = {
  Answer,
  Sentence,
  Citation,
  SearchResult,
  Filter,
  Turn,
  Status,
  Problem,
  FileInfo,
  LibraryInfo,
  ModelInfo,
  ChatRuntime,
  Failure,
};

/** JSON Schema in which the named types are references. `spelledOut` stays as it is. */
export function toSchema(schema: z.core.$ZodType, spelledOut?: z.core.$ZodType): Schema {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    // As an input, an object may hold more than it declares, which leaves replies room to grow.
    io: "input",
    override({ zodSchema, jsonSchema }) {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.format) delete jsonSchema.pattern;
      const name = Object.keys(NAMED).find((each) => NAMED[each] === zodSchema);
      if (name && NAMED[name] !== spelledOut) jsonSchema.$ref = `#/components/schemas/${name}`;
    },
  });
  return JSON.parse(JSON.stringify(converted, (_key, value) => (value?.$ref ? { $ref: value.$ref } : value)));
}

export function namedSchemas(): Record<string, Schema> {
  return Object.fromEntries(Object.entries(NAMED).map(([name, schema]) => [name, toSchema(schema, schema)]));
}

export function fieldsOf(schema: Schema): [string, Schema][] {
  return Object.entries(schema.properties ?? {}) as [string, Schema][];
}

export function requestSchema(input: z.ZodType): Schema {
  const schema = toSchema(input);
  for (const [name, field] of fieldsOf(schema)) field.description ??= FIELD_NOTES[name];
  return schema;
}

/** The data of each server-sent event, by its name. */
export function eventSchemas(events: z.ZodType): [string, Schema][] {
  const schema = toSchema(events);
  return (schema.oneOf ?? schema.anyOf ?? [schema]).map(({ properties: { type, ...properties } = {}, required }) => [
    String((type as Schema).const),
    { type: "object", properties, required: required?.filter((name) => name !== "type") },
  ]);
}
