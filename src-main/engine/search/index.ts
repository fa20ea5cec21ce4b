import { withoutStructure } from "../library/passages/structure.ts";
import type { Libraries } from "../library/types.ts";
import type { Models } from "../models/types.ts";
import { familyOf } from "../relations/families.ts";
import type { Services } from "../services.ts";
import { Stopwatch } from "../support/stopwatch.ts";
import { dayAt } from "../text/facts/days.ts";
import { find } from "./find.ts";
import { readConversation } from "./follow-up.ts";
import { Lookups } from "./lookups.ts";
import { nameFiles } from "./naming/name-files.ts";
import { datedFiles } from "./time/dated-files.ts";
import { timesIn } from "./time/times.ts";
import type { Search } from "./types.ts";

export function openSearch({ log }: Services, models: Models, libraries: Libraries): Search {
  const lookups = new Lookups(log, models);

  const search: Search = {
    find: (library, request, options = {}) => find({ models, lookups, log }, library, request, options),

    async namedFiles(library, text, filter) {
      const { chosen } = await nameFiles(await lookups.of(library), readConversation(text), filter);
      return chosen
        .filter(({ fit }) => fit === 1)
        .map(({ file, subject, mentions }) => ({
          file,
          subject,
          words: mentions.flatMap(({ words }) => words.map((word) => word.text)),
        }));
    },

    datedFiles: async (library, text, filter) =>
      datedFiles(await lookups.of(library), text, timesIn(text, dayAt(Date.now())), filter),

    familyOf: async (library, file, filter) => familyOf(library, file, filter),

    languages: async (library) => (await lookups.of(library)).vocabulary.languages,

    handlers: {
      async search({ library, ...request }, { signal }) {
        const {
          focus: _focus,
          asFound: _asFound,
          ...reply
        } = await search.find(libraries.get(library), request, { signal, quotesRestrict: true });
        return {
          ...reply,
          results: reply.results.map(withoutStructure),
          missing: libraries.get(library).missingFrom(request.filter),
        };
      },

      async rerank({ query, texts }, { signal }) {
        const watch = new Stopwatch();
        const scores = await watch.time("rerank", async () => (await models.reranker()).score(query, texts, signal));
        const results = scores.map((score, index) => ({ index, score })).sort((a, b) => b.score - a.score);
        return { results, timings: watch.timings() };
      },

      async embed({ library, texts }, { signal }) {
        const embedder = await libraries.get(library).embedder();
        const [vectors, counts] = await Promise.all([
          embedder.embed(texts, "passage", signal),
          embedder.countTokens(texts, signal),
        ]);
        const tokens = counts.reduce((sum, count) => sum + count, 0);
        return { embedder: embedder.spec.id, vectors: vectors.map((vector) => [...vector]), tokens };
      },
    },
  };
  return search;
}
