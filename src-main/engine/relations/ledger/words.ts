// What banks call things, for where a table's structure can't tell. Each is tried on a text's `plain` form.
import { words } from "../../text/words.ts";

/** Folded words, parted by spaces. */
export function plain(text: string): string {
  return words(text)
    .map((word) => word.text)
    .join(" ");
}

function anyOf(list: string, whole = false): RegExp {
  const choices = list.replaceAll("*", "\\p{L}*").split(/,\s*/).join("|");
  return new RegExp(whole ? `^(?:${choices})$` : `(?<!\\p{L})(?:${choices})(?!\\p{L})`, "u");
}

const OUT = `debit*, debet*, debe, dr, out, outflow*, outgoing*, withdraw*, spent, expens*, charges, soll, ausga*, belastung*,
  lastschrift*, af, uit, sortie*, depense*, retrait*, cargo*, gasto*, saida*, uscit*, addebit*, dare, uttag*, ut, ud, h.vet,
  obciazeni*, wyp.at*, расход*, списани*`;
const IN = `credit*, kredit, cr, in, inflow*, incoming*, deposit*, lodgement*, received, receipts, income, haben, eingang*,
  einnahme*, gutschrift*, bij, entree*, recette*, haber, abono*, ingreso*, entrada*, entrat*, accredit*, avere, insattning*,
  inn, ind, indsat, uznani*, wp.at*, приход*, поступлени*`;

export const HEADERS: Record<
  "date" | "out" | "in" | "amount" | "balance" | "party" | "details" | "category" | "account" | "accountName",
  RegExp
> = {
  date: anyOf("dat*, *datum, *dato, *tag, day, posted, booked, buchung, valuta, valeur, fecha, дата*"),
  out: anyOf(OUT),
  in: anyOf(IN),
  amount: anyOf(
    "amount, value, *betrag, umsatz, montant, importe, importo, valor, montante, *bedrag, bel.p*, bel.b, kwota, сумма",
  ),
  balance: anyOf("balance, *saldo*, solde, *kontostand, running total, остаток"),
  party: anyOf(`payee, counter ?party, merchant, name, naam, *empfanger*, begunstigter, auftraggeber, beneficia*, tiers,
    contrepartie, tegenpartij, mottagare, kontrahent, odbiorca`),
  details:
    anyOf(`descri*, narrative, details?, particulars, memo, reference, text, tekst, verwendungszweck, buchungstext,
    libelle, concepto, causale, omschrijving*, mededeling*, opis, tytu., описание`),
  category: anyOf("categor*, kategor*, категория"),
  account: anyOf("account, acct, iban, *konto*, compte, cuenta, conto, conta, *rekening*, card, product"),
  accountName: anyOf(
    "account, account (?:name|number|no), iban, konto, auftragskonto, compte, cuenta, conto, rekening, product",
    true,
  ),
};

/** The values of a column that says which way the money went. */
export const FLAGS: Record<"out" | "in", RegExp> = {
  out: anyOf(`${OUT}, d, s, db, dbit`, true),
  in: anyOf(`${IN}, c, h, k, crdt`, true),
};

export const BANK: RegExp = anyOf(
  "*bank*, banque, banc[ao], statements?, *konto*, releve*, extracto, estratto, *afschrift*",
);
export const CARD: RegExp =
  anyOf(`credit ?card*, card statement, card ?member, credit limit, minimum payment, kreditkart*,
  kreditkort*, carte de credit, tarjeta de credito, carta di credito, cartao de credito, karta kredytowa`);
export const CARD_FILE: RegExp = anyOf("(?<!debit |prepaid )card, visa, mastercard, amex");
/** What a card's own statement calls a repayment, and a bank's statement calls nothing. */
export const CARD_PAID: RegExp = anyOf("payment (?:received )?thank you");
export const REPAYMENT: RegExp = anyOf(`payment received, thank you, autopay, (?:card|online|automatic) (?:re)?payment,
  repayment, ihre zahlung, ausgleich*, paiement recu, pago recibido`);
export const REFUND: RegExp = anyOf(`refund*, reversal, chargeback, *erstattung*, retoure, storno, rembours*, reembolso,
  devolucion, rimborso, estorno, terugbetaling, aterbetalning, zwrot, возврат`);
/** It may as well be to someone else. */
export const TRANSFER: RegExp =
  anyOf(`transfer*, tfr, trf, xfer, standing order, *uberweisung*, ubertrag*, dauerauftrag, vir,
  virement, bonifico, overboeking, overforing, przelew, перевод`);
export const OWN_ACCOUNT: RegExp = anyOf(`own (?:*\\s)?(?:accounts?|savings?), internal transfer, between accounts,
  (?:to|from) (?:my |the )?(?:savings?|saver|checking|current account|isa|pot), savings? (?:account|transfer|pot), umbuchung*,
  kontoubertrag, eigene[sn]? konto, eigen rekening, sparkonto, tagesgeld*, *spaarrekening, livret, epargne, virement interne,
  traspaso, giroconto, egen overforing, przelew w.asny`);
export const INTEREST: RegExp = anyOf(
  "interest, *zins*, interets?, intereses, interessi, juros, *rente, *ranta, odsetki",
);
