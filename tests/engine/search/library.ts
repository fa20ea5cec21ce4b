const FILLER = ["staffing", "premises", "insurance", "training", "logistics", "software", "travel"].map((subject) =>
  `The board reviewed ${subject} during the period and found the arrangements for it to be sound. `.repeat(3).trim(),
);

function report(company: string, year: number, revenue: string) {
  return [
    `${company} annual report ${year}`,
    ...FILLER,
    `Revenue for the year came to ${revenue} million dollars, as the audited accounts show. `.repeat(3),
    `The number of employees at the end of the year was ${revenue}0, most of them in the factories. `.repeat(3),
  ].join("\n\n");
}

function agreement(party: string, years: string) {
  return [
    `This Non-Disclosure Agreement is made between Northwind Traders and ${party}, who have agreed to the terms that follow.`,
    ...FILLER,
    `The duty of secrecy lasts for ${years} years after the last disclosure, and then it ends. `.repeat(3),
  ].join("\n\n");
}

const NURSERY = [
  "# Fernleigh Nursery handbook",
  ...FILLER,
  "The germination rate depends on the warmth of the soil. Trays stand on heated benches until the first leaves show, and are then carried to the cold frames behind the shop, where they stay for a month or so. They are watered early in the morning.",
  "## Last season",
  [
    "| | Spring | Autumn |",
    "|---|---|---|",
    ...["Vans on the road", "Pots sold", "Staff on Sundays", "Germination rate", "Water bill", "Visitors by coach"].map(
      (label, at) => `| ${label} | ${60 + at} | ${80 + at} |`,
    ),
  ].join("\n"),
].join("\n\n");

const BEES =
  "Bees gather nectar from flowers and turn it into honey, which they store in wax combs for the winter months.";

/** Look-alikes that only their names tell apart, and short files on many subjects and in many scripts. */
export const FILES = {
  "reports/ACME_2020.txt": report("Acme", 2020, "41"),
  "reports/ACME_2021.txt": report("Acme", 2021, "57"),
  "reports/BLUEHARBOUR_2020.txt": report("Blue Harbour", 2020, "12"),
  "reports/BLUEHARBOUR_2021.txt": report("Blue Harbour", 2021, "19"),
  "legal/scan-017.txt": agreement("Quillfeather", "seven"),
  "legal/scan-018.txt": agreement("Tamarind", "three"),
  "guides/fernleigh.md": NURSERY,
  "notes/bees.md": BEES,
  "notes/bees-draft.md": `${BEES} Draft.`,
  "notes/hives.md": "A keeper takes honey from the hive in late summer, leaving the bees enough.",
  "notes/volcano.md": "A volcano erupts when gas in the magma expands. It is dangerous because of ash and lava.",
  "notes/sharks.md": "Sharks are dangerous to seals, which they hunt near the coast.",
  "notes/car.md": "The automobile would not start because its battery was flat.",
  "notes/parts.txt": "Order gasket XK-4471 when the pump shows ERR_SEAL_09.",
  "notes/other-parts.txt": "Gasket XK-4417 fits the old pump. Seal 09 has no err margin, says note 4471.",
  "notes/red-wine.txt": "Wine that is red goes with cheese, red grapes making the wine.",
  "notes/stains.txt":
    "Salt lifts a red wine stain from a carpet if it is used at once, before the mark has had time to dry.",
  "notes/zeppelin-plans.txt": "Buy fabric and rope before the spring.",
  "world/zh.txt": "长城是中国古代的军事防御工程。北京是中国的首都。",
  "world/ja.txt": "富士山は日本で一番高い山です。",
  "world/th.txt": "กรุงเทพมหานครเป็นเมืองหลวงของประเทศไทย",
  "world/ru.txt": "Волга является самой длинной рекой в Европе.",
  "world/de.txt": "Die Kündigungsfristen der Mietverträge sind in dem Gesetz geregelt.",
};
