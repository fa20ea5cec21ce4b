const ABOUT =
  "I answer questions from the files in your library, and show the source of each sentence. I can also summarise a file, compare files, or list those on a topic.";

/** What is said, and the reply in the same language. */
const REPLIES: [RegExp, string][] = [
  [
    /^(?:(?:hi|hello|hey|hiya|good (?:morning|afternoon|evening|day))(?: there| footnote)?(?: how are you)?|how are you(?: today| doing)?)$/,
    "Hello! Ask me anything about your files.",
  ],
  [
    /^(?:(?:ok|okay|great|perfect) )?(?:(?:many )?thanks|thank you|thx|cheers)(?: a lot| (?:so|very) much)?$/,
    "You're welcome.",
  ],
  [/^(?:ok|okay|great|perfect|cool|got it|i see)$/, "Ask away if there is anything else."],
  [/^(?:bye|goodbye|good night|see you)$/, "Goodbye."],
  [/^(?:help|who are you|what are you|what can you do|how do you work)$/, ABOUT],
  [/^(?:hallo|guten (?:morgen|tag|abend))$/, "Hallo! Fragen Sie mich etwas zu Ihren Dateien."],
  [/^(?:danke(?: schön)?|vielen dank)$/, "Gern geschehen."],
  [/^(?:bonjour|bonsoir|salut)$/, "Bonjour ! Posez-moi une question sur vos fichiers."],
  [/^merci(?: beaucoup)?$/, "De rien."],
  [/^(?:hola|buenos días|buenas tardes)$/, "¡Hola! Pregúntame algo sobre tus archivos."],
  [/^(?:(?:muchas )?gracias|obrigad[oa])$/, "De nada."],
  [/^(?:olá|bom dia|boa tarde)$/, "Olá! Faça uma pergunta sobre os seus arquivos."],
  [/^(?:ciao|buongiorno)$/, "Ciao! Fammi una domanda sui tuoi file."],
  [/^grazie(?: mille)?$/, "Prego."],
  [/^(?:привет|здравствуйте|добрый день)$/, "Здравствуйте! Задайте вопрос о ваших файлах."],
  [/^спасибо$/, "Пожалуйста."],
  [/^(?:你好|您好)$/, "你好！请就你的文件提问。"],
  [/^谢谢$/, "不客气。"],
  [/^こんにちは$/, "こんにちは。ファイルについて質問してください。"],
  [/^ありがとう(?:ございます)?$/, "どういたしまして。"],
  [/^(?:مرحبا|السلام عليكم)$/, "مرحبا! اسألني عن ملفاتك."],
];

/** Nothing, unless all of the text is a greeting, a thank-you or the like. */
export function smallTalkReply(text: string): string | undefined {
  const said = text
    .normalize("NFC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
  return REPLIES.find(([pattern]) => pattern.test(said))?.[1];
}
