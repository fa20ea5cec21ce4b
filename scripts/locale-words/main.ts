import fs from "node:fs";
import { localeTables } from "./tables.ts";

const HEAD = `// Generated from Intl's locale data and n2words. Do not edit: change scripts/locale-words, and run
// \`node scripts/launch.js scripts/locale-words/main.ts\`.`;

const lines = Object.entries(localeTables()).map(([name, json]) => `export const ${name}: string = \`${json}\`;`);
fs.writeFileSync(
  new URL("../../src-main/engine/text/facts/locale-words.ts", import.meta.url),
  `${[HEAD, ...lines].join("\n\n")}\n`,
);
