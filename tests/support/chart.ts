import { type PdfPage, rectangle, textLines } from "./pdf.ts";

export const CAPTION = "Figure 4: The share of each kind of error among the wrong answers.";

/** A bar chart between two paragraphs. It lies from 120 to 400 across, and from 200 to 365 down. */
export function chartPage(caption = CAPTION, captionAt = 390): PdfPage {
  const bars = [
    ["Math", 120, "0.8 0.2 0.2 rg"],
    ["Logic", 75, "0.2 0.4 0.8 rg"],
    ["Spelling", 30, "0.2 0.6 0.3 rg"],
  ] as const;
  const before = [
    "The study was carried out in Tromso over the winter, with pupils from eleven schools who sat",
    "the same paper on the same morning. Two teachers marked each of the papers independently.",
  ];
  const after = [
    "The work was paid for by the Halvard Imsen Foundation, which had no say in its design or in",
    "the choice of schools. The papers are kept in the county archive, where anyone may see them.",
  ];
  return {
    under: [
      rectangle(150, 200, 0.5, 150),
      rectangle(150, 350, 250, 0.5),
      ...bars.map(([, height, colour], at) => rectangle(170 + 80 * at, 350 - height, 50, height, colour)),
    ],
    texts: [
      ...textLines(before, { y: 110 }),
      ...["60%", "30%", "0%"].map((text, at) => ({ text, x: 125, y: 205 + 73 * at, size: 9 })),
      ...bars.map(([text], at) => ({ text, x: 180 + 80 * at, y: 363, size: 9 })),
      { text: caption, x: 110, y: captionAt, size: 10 },
      ...textLines(after, { y: 440 }),
    ],
  };
}
