const SYNONYMS = `sofa/couch bicycle/bike automobile/car rifle/gun spectacles/eyeglasses trousers/pants rug/carpet
  violin/fiddle medicine/drug fridge/refrigerator television/TV laptop/computer garbage/trash candy/sweet
  cash/money boat/ship hat/cap shovel/spade puppy/dog kitten/cat photograph/picture sneaker/shoe stone/rock gasoline/fuel`
  .split(/\s+/)
  .map((pair) => pair.split("/"));

const note = (at: number) => `The ${SYNONYMS[at]?.[0]} is kept on shelf ${at + 1}.`;
const fileName = (at: number) => `stock/note-${at + 101}.txt`;

/** Notes whose questions use other words, so that meaning finds them and keywords do not. */
export const STOCK_FILES = Object.fromEntries(SYNONYMS.map((_, at) => [fileName(at), note(at)]));

export const STOCK_QUESTIONS = SYNONYMS.map(([, synonym], at) => ({
  id: `stock-${at}`,
  question: `Where is the ${synonym} kept?`,
  answers: [`shelf ${at + 1}`],
  evidence: [{ file: fileName(at), quote: note(at) }],
}));

export const asLines = (questions: object[]) => questions.map((question) => JSON.stringify(question)).join("\n");
