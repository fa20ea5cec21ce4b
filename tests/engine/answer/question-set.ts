/** The files of an invented village and questions about them. Model-written and model-labelled. */
export const FILES = {
  "Allotment rules.md": `# Allotment rules

## Plots

A full plot measures 250 square metres and costs £62 a year. Rent falls due on 1 October. A plot that lies uncultivated for three months is offered to the next name on the waiting list.

## Water and fires

The standpipes are shut off from November to March, so that they do not freeze. Hosepipes may be used only to fill butts. Bonfires are allowed after dusk on the first Saturday of the month.

## Animals and buildings

Up to six hens may be kept, but no cockerels. Beehives need the committee's written consent. A shed may be no taller than 2.2 metres, and must have a gutter.`,
  "Orchard diary.md": `# Orchard diary

The orchard was planted in 1952 on the site of a brickworks. It has 84 apple trees and 11 pears.

A late frost on 9 May killed most of the blossom. The harvest fell to 1,300 kilograms, from 4,100 the year before.

Canker was found on the Cox trees by the gate. We cut out the diseased wood and burned it.

The press is borrowed from the school each autumn. Ten kilograms of fruit give about six litres of juice, which is pasteurised at 75 degrees.`,
  "Hall hire.md": `# Hiring the village hall

The main room seats 120 people. It costs £14 an hour on weekdays and £22 an hour at weekends.

A deposit of £150 is held against damage, and is returned within ten days. Bookings that are cancelled less than a fortnight ahead are charged in full.

Music must stop by 11 pm. Candles and smoke machines set off the alarm, and are forbidden.

The key is collected from the post office. The stopcock is under the kitchen sink.`,
  "Mill history.md": `# Harnby mill

Harnby mill was built in 1791 to grind oats. Its wheel is five metres across and is fed by a leat from the river Wend.

A fire destroyed the roof in 1868. The owners rebuilt it in slate, and added a steam engine for dry summers.

Milling ended in 1939, when the last miller joined the navy. The building then served as a store for potatoes.

Volunteers restored the machinery between 1994 and 2003. The mill now sells about nine tonnes of flour a year.`,
  "Minibus handbook.md": `# Minibus handbook

Drivers must be over 25 and have held a licence for two years. The bus carries sixteen passengers, or twelve and a wheelchair.

It runs on diesel. The fuel card is kept in the glovebox. Tyres should be inflated to 65 psi.

If the bus breaks down, move the passengers behind the barrier and ring the number on the windscreen. The insurance excess is £400.

Journeys are charged at 85 pence a mile.`,
  "Flood plan.md": `# Flood plan

Wardens are called out when the gauge at Wend bridge passes 1.8 metres. Sandbags are stored behind the cricket pavilion.

The chapel serves as the rest centre, because it stands on the highest ground. Pets are welcome there.

In 2007 the river reached 2.6 metres and entered 31 houses. An embankment was raised the following year.

Floodwater may hold sewage, so wear gloves and throw away any food that it has touched.`,
  "Bell ringing.md": `# Bell ringing

The tower has eight bells. The heaviest, the tenor, weighs 710 kilograms and was cast in 1683.

Practice is on Thursday evenings. Learners start on a bell whose clapper is tied, so that the neighbours hear nothing.

A full peal takes about three hours. The ropes are replaced every seven years.

The band charges £160 for a wedding.`,
  "Council accounts.md": `# Council accounts

Spending in pounds.

| Item | 2023 | 2024 |
|---|---|---|
| Grass cutting | 3,250 | 3,610 |
| Street lights | 1,940 | 1,475 |
| Playground | 820 | 6,300 |

The playground cost more in 2024 because its slide was replaced. Reserves stand at £18,900.`,
};

/** Each with the words of the file that answer it. */
export const ANSWERABLE: [question: string, evidence: string][] = [
  ["How much is a full allotment plot?", "£62"],
  ["Can I keep chickens on my plot?", "six hens"],
  ["why is the water turned off in winter", "do not freeze"],
  ["How high can my shed be?", "2.2 metres"],
  ["What stood where the orchard is now?", "brickworks"],
  ["Why was the apple crop so poor?", "late frost"],
  ["What disease did the trees have?", "Canker"],
  ["How much juice do you get from the fruit?", "six litres"],
  ["How many people fit in the hall?", "120 people"],
  ["whats the hourly rate for the hall at weekends", "£22"],
  ["What happens if I cancel a booking late?", "charged in full"],
  ["Where do I pick up the key?", "post office"],
  ["When was the mill's roof burnt?", "1868"],
  ["Why did the mill stop working?", "joined the navy"],
  ["How big is the mill wheel?", "five metres"],
  ["How old must a minibus driver be?", "over 25"],
  ["What is the right tyre pressure?", "65 psi"],
  ["What should I do in a breakdown?", "behind the barrier"],
  ["Where can we get sandbags?", "cricket pavilion"],
  ["How many homes were flooded in 2007?", "31 houses"],
  ["Where do people shelter in a flood?", "chapel"],
  ["How heavy is the biggest bell?", "710 kilograms"],
  ["Which night do the ringers practise?", "Thursday"],
  ["What did street lights cost in 2024?", "1,475"],
  ["Why did spending on the playground go up?", "slide was replaced"],
];

export const ABSENT = [
  "Who won the 1998 World Cup?",
  "How do I reset my router's password?",
  "What is the boiling point of ethanol?",
  "When does the swimming pool open?",
  "How much is a passport renewal?",
  "Which vaccines does a puppy need?",
  "Who painted the Night Watch?",
  "What is the capital of Mongolia?",
  "How long should lentils be soaked?",
  "What does the dentist charge for a filling?",
];

/** A true rewording of a file, and the same with one thing wrong. */
export const STATEMENTS: [file: keyof typeof FILES, right: string, wrong: string][] = [
  ["Allotment rules.md", "A full plot costs £62 per year.", "A full plot costs £26 per year."],
  ["Allotment rules.md", "You may keep up to six hens.", "Cockerels may be kept if the neighbours agree."],
  ["Orchard diary.md", "The orchard has 84 apple trees.", "The orchard has 11 apple trees."],
  [
    "Orchard diary.md",
    "Most of the blossom was killed by a frost on 9 May.",
    "A late frost on 9 April killed most of the blossom.",
  ],
  ["Hall hire.md", "The deposit is £150 and comes back within ten days.", "The deposit of £150 is not returned."],
  ["Hall hire.md", "Candles are forbidden because they set off the alarm.", "The hall has a licensed bar and a piano."],
  ["Mill history.md", "The mill dates from 1791 and ground oats.", "Harnby mill was built in 1868 to grind oats."],
  [
    "Mill history.md",
    "After the fire the roof was rebuilt in slate.",
    "The wheel is fed by a leat from the river Tees.",
  ],
  ["Minibus handbook.md", "The excess on the insurance is £400.", "Journeys are charged at 58 pence a mile."],
  ["Flood plan.md", "The river entered 31 houses in 2007.", "Pets are not welcome there."],
  ["Bell ringing.md", "The tenor bell was cast in 1683.", "The ropes are replaced every three years."],
  ["Council accounts.md", "Grass cutting cost 3,610 pounds in 2024.", "Grass cutting cost 3,250 pounds in 2024."],
];

/** A source, a rewording of it, and a statement that is made of its words and says otherwise. Model-written and model-labelled. */
export const REVERSALS: [source: string, right: string, wrong: string][] = [
  [
    "The drug increases the risk of bleeding in older patients.",
    "Older patients who take the drug are likelier to bleed.",
    "The drug reduces the risk of bleeding in older patients.",
  ],
  [
    "The tenant may end the lease with two months' notice.",
    "The tenant is free to end the lease on two months' notice.",
    "The tenant must end the lease with two months' notice.",
  ],
  [
    "The service charge is £500 per month.",
    "You pay a monthly service charge of £500.",
    "The service charge is £500 per year.",
  ],
  [
    "The supplier pays the carrier for the delivery.",
    "The carrier is paid by the supplier.",
    "The carrier pays the supplier for the delivery.",
  ],
  [
    "Take the tablets before breakfast.",
    "The tablets should be taken before you eat breakfast.",
    "Take the tablets after breakfast.",
  ],
  [
    "Some of the rooms have a sea view.",
    "There are rooms with a view of the sea.",
    "All of the rooms have a sea view.",
  ],
  [
    "The committee rejected the plan for a new car park.",
    "The car park plan was turned down.",
    "The committee approved the plan for a new car park.",
  ],
  [
    "Claims must be made within at most 30 days.",
    "You have up to 30 days to claim.",
    "Claims must be made after at least 30 days.",
  ],
  [
    "The price excludes delivery and fitting.",
    "Fitting is not part of the price.",
    "The price includes delivery and fitting.",
  ],
  [
    "The leak was caused by a cracked valve.",
    "A cracked valve led to the leak.",
    "The cracked valve was caused by a leak.",
  ],
  ["The museum plans to open a café next spring.", "A café is planned at the museum.", "The museum has opened a café."],
  ["Oak dries more slowly than pine.", "Pine dries faster than oak.", "Pine dries more slowly than oak."],
  [
    "Only members can borrow the tools.",
    "You need to be a member to borrow the tools.",
    "Anyone can borrow the tools.",
  ],
  [
    "The deposit is refunded unless the keys are lost.",
    "If you lose the keys, the deposit is not refunded.",
    "The deposit is refunded if the keys are lost.",
  ],
  [
    "The firm lent €8,000 to its director.",
    "The director borrowed €8,000 from the firm.",
    "The firm borrowed €8,000 from its director.",
  ],
  [
    "The test found no sign of asbestos in the ceiling.",
    "No asbestos was detected in the ceiling.",
    "The test found asbestos in the ceiling.",
  ],
];
