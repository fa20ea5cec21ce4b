import type { Question } from "./question.ts";

const ABOUT =
  "I answer questions from the files in your library, and show the source of each sentence. I can also summarise a file, compare files, or list those on a topic.";

/** What is said, and the reply in the same language. */
const REPLIES = {
  "hi, hello, hey, hiya, hi there, hello there, hey there, good morning, good afternoon, good evening, how are you":
    "Hello! Ask me anything about your files.",
  "thanks, thank you, thx, cheers, many thanks, thanks a lot, thank you very much, thank you so much, ok thanks, great thanks, perfect thanks":
    "You're welcome.",
  "ok, okay, great, perfect, cool, got it, i see": "Ask away if there is anything else.",
  "bye, goodbye, good night, see you": "Goodbye.",
  "help, who are you, what are you, what can you do, how do you work": ABOUT,
  "hallo, guten morgen, guten tag, guten abend": "Hallo! Fragen Sie mich etwas zu Ihren Dateien.",
  "danke, danke schön, vielen dank": "Gern geschehen.",
  "bonjour, bonsoir, salut": "Bonjour ! Posez-moi une question sur vos fichiers.",
  "merci, merci beaucoup": "De rien.",
  "hola, buenos días, buenas tardes": "¡Hola! Pregúntame algo sobre tus archivos.",
  "gracias, muchas gracias, obrigado, obrigada": "De nada.",
  "olá, bom dia, boa tarde": "Olá! Faça uma pergunta sobre os seus arquivos.",
  "ciao, buongiorno": "Ciao! Fammi una domanda sui tuoi file.",
  "grazie, grazie mille": "Prego.",
  "привет, здравствуйте, добрый день": "Здравствуйте! Задайте вопрос о ваших файлах.",
  спасибо: "Пожалуйста.",
  "你好, 您好": "你好！请就你的文件提问。",
  谢谢: "不客气。",
  こんにちは: "こんにちは。ファイルについて質問してください。",
  "ありがとう, ありがとうございます": "どういたしまして。",
  "مرحبا, السلام عليكم": "مرحبا! اسألني عن ملفاتك.",
};

/** Nothing, unless all of the text is a greeting, a thank-you or the like. */
export function smallTalkReply(text: string): string | undefined {
  const said = text
    .normalize("NFC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
  return Object.entries(REPLIES).find(([phrases]) => phrases.split(", ").includes(said))?.[1];
}

/** After "Thanks!", the last answer is still the one before. */
export function withoutSmallTalk(question: Question): Question {
  const { history, earlier } = question;
  const asked = history.findLastIndex(({ role }) => role === "user");
  if (!smallTalkReply(history[asked]?.text ?? "")) return question;
  return withoutSmallTalk({ ...question, history: history.slice(0, asked), earlier: earlier.slice(0, -1) });
}
