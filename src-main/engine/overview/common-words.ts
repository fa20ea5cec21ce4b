import { isNegation, isStopWord } from "../text/stop-words.ts";
import { fold } from "../text/words.ts";

/** Words that a search may need, but that make neither a label nor a name. Short ones are left out by their length. */
const COMMON = new Set(
  `after again against all almost along already although always among another around away back became become before began
  below between called cannot come came down due during early either else etc even ever every far few first five four
  further get given go good hereby herein hereof however include included includes including instead just known large last
  late later least less like long made main make many may more most much must near need new next now off often once one only
  other others out over own part per rather really said same say second see seen several since small still take taken thereof
  therefore things third though three through throughout thus time times together too took toward towards two under unless
  until up upon use used uses using various via want way well went within year years yes yet you're
  found held gave got kept left led met put sent shown told won brought built makes takes gives shows says
  becomes contains contained arising written prior set forth whereas whereof whatsoever hereto hereunder pursuant witness
  recent recently results suggest suggests ii iii iv
  january february march april june july august september october november december
  monday tuesday wednesday thursday friday saturday sunday mr mrs ms dr figure fig table page section chapter item note total
  http https www com html
  der die das den dem des ein eine einen einem einer eines und oder aber auch auf aus bei bis dass diese dieser durch für
  gegen haben hatte ihre im ist kann mehr mit nach noch nur sein seine sich sie sind über um unter vom von war waren wenn
  werden wie wird wurde wurden zum zur zwischen jahr jahre jahren beispielsweise jedoch sowie während
  el la los las del una como con cuando desde donde entre era esta este estos fue fueron hasta más para pero por puede que
  sobre son sus también tiene le les une aux avec cette comme dans elle être été leur mais nous ont par plus pour qui sont
  sur vous che della delle degli nel nella sono anche não uma pelo pela foi são het een van voor zijn niet
  bir için ile olarak olan daha sonra gibi veya ancak kadar của và các trong được những không
  был была были было быть года году для его если или как когда который которые может она они после при также так того что чтобы
  это этого более между только через время
  التي الذي على إلى هذا هذه ذلك كان كانت بين بعد قبل خلال حيث عندما أكثر يمكن أيضا عام أنه ولكن
  كبير كبيرة الأخرى أخرى الأخيرة الأول الأولى سبيل المثال ثلاثة أربعة العديد بشكل أنحاء وقد وكان وهو وهي فيها منها لذلك حتى
  אשר היה היא הוא כאשר לאחר יותר
  किया लिए गया करने साथ में नहीं जाता होता द्वारा बाद अपने उनके इसके लेकिन सकता करते हैं
  我们 他们 一个 这个 这些 可以 没有 因为 所以 但是 以及 或者 其中 进行 通过 对于 由于 已经 这种 其他 为了 作为 成为 如果 之间 之后 包括 使用 一些 一种 可能 认为 开始 关于 同时 来自 例如 例子 试图 时间 因此 以后 不同 许多 需要 所需
  การ ความ ที่ และ ของ เป็น ได้ ให้ จาก โดย ซึ่ง กับ ว่า นี้ ไม่ แต่ หรือ เพื่อ เมื่อ อย่าง สามารถ มาก ขึ้น อยู่ ถูก ทั้ง ต่อ
  있다 있는 한다 그리고 하는 또는 대한 위해 것이다`
    .split(/\s+/)
    .map(fold),
);

/** Takes a folded word. */
export function isCommon(word: string): boolean {
  return COMMON.has(word) || isStopWord(word) || isNegation(word);
}
