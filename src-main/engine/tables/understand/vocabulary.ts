// The English that the rules know. Any other word must be found in the table, or the question is not understood.
import { keysOf } from "../dataset/labels.ts";

export type Keys = ReadonlySet<string>;

function keys(list: string): Keys {
  return new Set(keysOf(list));
}

/** They may stand between a column's name and its value. */
export const LIGHT: Keys = keys(
  `a an the my our your his her their its of is are was were be been being has have had having do does did in on at to
  for from with as that this these those it them they there s i we me us you he she all any each every by`,
);

/** They never narrow a question. */
export const HARMLESS: Keys = keys(
  `what which who whom whose where when how and or also then now just about please tell can could would will know
  want like let see find get got give show list name work worked working calculate compute figure made make making
  go goes went put take took taken so ever during within into whole entire
  everything anything everyone anyone everybody anybody someone one ones single individual instead but ok
  currently here exactly listed recorded logged marked labelled labeled classed categorised categorized belong fall
  contain mention include according file sheet spreadsheet table column data csv excel xlsx value amount money
  pound euro dollar quid gbp eur usd than much many across among per said say placed`,
);

/** Harmless only in this company. */
export const TURNS_OF_PHRASE: RegExp =
  /\b(?:(?:work|find|figure) out|so far|to date|(?:come|comes|came) to|i need|how (?:big|large|high))\b|^(?:(?:and|now) )?(?:only|same)\b/;

/** What any table's rows may be called. */
export const ROW_WORDS: Keys = keys("row record entry line item thing time result occasion");

/** What one document often is, and what a sheet may have one of in each row. */
export const PAPERWORK = "invoice receipt statement bill payslip quote lease nda cv resume review application";

export interface Topic {
  /** What its rows may be called, and what may be said of them, without singling any out. */
  words: Keys;
  /** Words in a table's names that show it to be about this. */
  signs: Keys;
}

function topic(words: string, signs: string): Topic {
  return { words: keys(words), signs: keys(signs) };
}

const STAFF = "employee staff worker colleague personnel";
const GUESTS = "guest attendee invitee participant delegate";

export const PEOPLE: Topic = topic(
  "people person live living based located",
  `name surname people person member student customer client contact player ${STAFF} ${GUESTS} salary`,
);

export const TOPICS: readonly Topic[] = [
  PEOPLE,
  topic(
    `${STAFF} employ employed team hire hired join joined start started`,
    `${STAFF} salary wage department payroll hr`,
  ),
  topic(`${GUESTS} invite invited seated sit sitting sat eat`, `${GUESTS} rsvp wedding diet dietary`),
  topic(
    "payment transaction purchase expense charge bill shop shopped shopping visit visited eat ate",
    "amount debit payee merchant expense transaction statement spending cost paid betrag montant importe",
  ),
  topic(
    "order sale deal ship shipped sell sold selling seller unit piece",
    "order sale sold revenue customer quantity qty",
  ),
  topic("customer client buyer", "customer client"),
  topic(
    "product article part unit piece stock stocked inventory left remaining hand store stored keep kept carry supplied supply",
    "product sku stock inventory quantity qty",
  ),
  topic("invoice bill billed invoiced issued sent", "invoice"),
  topic("ticket issue request case job assigned raised", "ticket issue assignee priority"),
  topic("student pupil scored", "student pupil grade class"),
  topic("shift session log booked billed clocked", "hours shift timesheet duration"),
  topic("trip journey drive drove driven travel travelled traveled far", "distance km miles mileage trip"),
];

/** What a question asks the size of, and the columns that hold it, the likeliest first. */
export interface Concept {
  asks: RegExp;
  columns: readonly RegExp[];
  /** Which way the money goes. */
  flow?: "out" | "in";
}

const AMOUNT =
  /\b(?:amount|amt|total|value|sum|betrag|umsatz|summe|montant|importe?|importo|bedrag|belopp|valor|kwota)\b/;
const PRICE = /\b(?:price|cost|fee|charge|fare|preis|prix|precio)s?\b/;
const WAGE = /\b(?:salary|salaries|wages?|pay|compensation|earnings|gehalt|lohn|salaire|salario)\b/;
const OUTGOING =
  /\b(?:debits?|out|outflow|outgoings?|withdraw\w*|spent|spend\w*|expens\w+|expenditure|dr|ausgaben?|soll)\b/;
const INCOMING =
  /\b(?:credits?|in|inflow|incoming|deposits?|income|revenue|sales|receipts|received|takings|turnover|cr|einnahmen?|haben)\b/;
const EITHER_WAY = new RegExp(`${INCOMING.source}|${OUTGOING.source}`);
export const QUANTITY: RegExp = /\b(?:qty|quantity|units|stock|on hand|sold|pieces|pcs|count|menge|anzahl|bestand)\b/;
export const FLOWS: Record<"out" | "in", RegExp> = { out: OUTGOING, in: INCOMING };

/** The first that a question's words suit is meant. */
export const CONCEPTS: readonly Concept[] = [
  {
    asks: /\b(?:highest|lowest|best|worst|least|top)[- ](?:paid|earn\w+)\b|\b(?:payroll|wages?|salar(?:y|ies)|earners?)\b/i,
    columns: [WAGE],
  },
  {
    asks: /\b(?:earn\w*|income|receiv\w+|revenue|takings|turnover|sales|(?:pay|paid)(?= (?:me|us)\b| in(?:\?|$| (?:in|during|last|this)\b))|(?<=\b(?:was|were|get|gets|got|been|is|are) (?:i |we )?)paid(?! (?:to|for|out|by))|(?:came|come|coming|bring|brought) in|(?<=\bhow much (?:\w+ ){1,4})(?:make|made))\b/i,
    columns: [INCOMING, WAGE, AMOUNT],
    flow: "in",
  },
  {
    asks: /\b(?:expensive|cheap\w*|pric(?:e|es|ed|iest|ey)|dearest|costliest)\b/i,
    columns: [PRICE, OUTGOING, AMOUNT],
    flow: "out",
  },
  {
    asks: /\b(?:(?<!\b(?:time|hours|minutes)\b.*)spen[dt]\w*|pay|pays|paid|paying|payments?|costs?|expens\w+|expenditure|outgoings?|purchases?|buy|bought|charge[ds]?|bills?|(?:went|go|going) out)\b/i,
    columns: [OUTGOING, AMOUNT, PRICE, /\bpaid\b/],
    flow: "out",
  },
  { asks: /\b(?:worth|value|valuable|money|amount|owed?|billed|invoiced)\b/i, columns: [AMOUNT, EITHER_WAY, PRICE] },
  { asks: /\b(?:units?|pieces|quantity|stock|stocked|inventory|best[- ]?sell\w+)\b/i, columns: [QUANTITY] },
  { asks: /\b(?:sell|sells|sold|selling)\b/i, columns: [INCOMING, AMOUNT, QUANTITY] },
  { asks: /\b(?:old(?:er|est)?|young(?:er|est)?|aged?)\b/i, columns: [/\bage\b/] },
  { asks: /\b(?:far|farthest|furthest)\b(?<!so far)/i, columns: [/\b(?:distance|km|miles|mileage)\b/] },
  {
    asks: /\b(?:long(?:er|est)?|short(?:er|est)|time|worked|(?<=\b(?:time|hours|minutes)\b.*)spen[dt])\b/i,
    columns: [/\b(?:hours|hrs|duration|minutes|mins|length)\b/],
  },
];

/** Columns of numbers that name something, and measure nothing. */
export const IDENTIFIER: RegExp =
  /\b(?:id|no|nr|num|number|code|ref|zip|postcode|phone|sku|year|month|day|week|table|room|floor|rank|pos|position)\b(?! of)|^#$/;
/** Their sum says nothing, unless it is asked for. */
export const NOT_ADDITIVE: RegExp =
  /\b(?:price|rate|rating|balance|saldo|age|score|grade|temperature|percent\w*|average|avg|level|per|each|salary|height|speed)\b|%/;
export const PER_UNIT: RegExp = /\b(?:price|rate|unit cost|cost per|each)\b/;
export const HEADCOUNT: RegExp = /\b(?:party|seats|adults|guests|people|persons|headcount|plus)\b/;
export const PRODUCT: RegExp = /\b(?:product|item|article|part|sku|model|title|goods)s?\b/;

const PERSON =
  /^(?:full |sales ?|team )?(?:name|employee|staff|worker|member|person|rep|seller|customer|client|guest|payee|assignee|owner|driver|player|author|donor|student|who)(?: name| id| member)?$/;

/** Words that ask for a column without naming it, and the names that it may have. */
export const ASKED_BY: readonly [words: Keys, columns: RegExp][] = [
  [keys(`who people person ${STAFF} ${GUESTS}`), PERSON],
  [keys("customer client buyer"), /^(?:customer|client|buyer|account)(?: name| id)?$/],
  [keys("product article part"), /^(?:product|item|article|part|sku)(?: name| id| code)?$/],
  [
    keys("where shop store merchant"),
    /^(?:payee|merchant|shop|store|vendor|place|location|city|office|region|site)(?: name)?$/,
  ],
  [keys("what"), /^(?:category|product|item)(?: name)?$/],
];

export const DENIAL: RegExp =
  /\b(?:not|non|no|never|\p{L}+n't|except|excluding|exclude|without|other than|apart from|besides|outside|missing|lack(?:s|ing)?)\b/u;

/** The kinds of a ledger's rows that are spending and income. */
export const ORDINARY_KINDS: Record<"out" | "in", string> = { out: "payment", in: "income" };

export const STATUS: RegExp = /\b(?:status|state|stage)\b/;
/** A row in such a state may not be meant to count. */
export const VOID: RegExp =
  /^(?:cancell?ed|void(?:ed)?|refunded|returned|failed|declined|rejected|reverted|draft|inactive|terminated|left)$/i;

export const YES: Keys = keys("yes y true x ja oui si 1");
export const NO: Keys = keys("no n false nein non 0");
