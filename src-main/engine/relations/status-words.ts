import { lazily } from "../text/facts/languages.ts";
import { isNumber, words } from "../text/words.ts";

/**
 * What a document or its name says of its own standing, in English, German, French, Spanish, Italian, Portuguese, Dutch,
 * Swedish, Danish and Polish. Words are folded, and `_` joins two.
 */
const STATUS_WORDS = {
  draft: `draft drafts proposed proposal unsigned redline not_agreed not_signed not_approved entwurf entwurfe vorschlag
    brouillon projet_de proposition non_signe borrador propuesta bozza proposta rascunho minuta voorstel ontwerp utkast
    udkast forslag projekt_umowy`,
  signed: `signed executed countersigned unterschrieben unterzeichnet signe signee firmado firmada firmato firmata
    assinado assinada getekend ondertekend undertecknad underskrevet podpisana`,
  final: `final approved current revised updated new endgultig aktuell neu finale definitif revise revisee definitivo
    definitiva definitief`,
  old: `old older previous superseded obsolete archive archived backup alt veraltet archiv ancien ancienne anciennes
    antiguo anterior vecchio vecchia antigo oud gammal gammel stara`,
  amendment: `amendment addendum variation nachtrag anderungsvereinbarung zusatzvereinbarung avenant adenda enmienda
    appendice aditamento aditivo wijziging tillagg tillag aneks`,
  /** Before the day from which it applies. */
  inForce: `effective in_force valid applicable applies updated revised gultig in_kraft gilt stand en_vigueur valable
    a_compter en_vigor vigente valido valida in_vigore em_vigor geldig giltig galler gyldig obowiazuje`,
  /** Before its number. */
  version: "v ver version rev revision edition fassung versione versao versie wersja",
};

export type Status = keyof typeof STATUS_WORDS;

const table = lazily(() =>
  Object.entries(STATUS_WORDS).map(([status, list]) => [status as Status, new Set(list.split(/\s+/))] as const),
);

/** Takes a folded word. */
export function isStatusWord(word: string): boolean {
  return table().some(([, list]) => list.has(word));
}

export function statusesIn(text: string): Status[] {
  const said = words(text).flatMap(({ text }, at, all) => [text, `${text}_${all[at + 1]?.text}`]);
  return table().flatMap(([status, list]) => (said.some((each) => list.has(each)) ? status : []));
}

/** "Version 2.10" is 2010, so that it follows 2.9. */
export function versionIn(text: string): number | undefined {
  const numbered = words(text).find(
    (word, at, all) =>
      isNumber(word.text) &&
      /^\d{1,3}(?:\.|$)/.test(word.text) &&
      statusesIn(all[at - 1]?.text ?? "").includes("version"),
  );
  const [major, minor = 0] = /^\d+(?:\.\d+)?/.exec(numbered ? text.slice(numbered.start) : "")?.[0].split(".") ?? [];
  return major ? Number(major) * 1000 + Number(minor) : undefined;
}
