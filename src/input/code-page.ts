/** Guesses the code page of a file that is not Unicode, and declines where the bytes do not show it. */
import chardet from "chardet";
import iconv from "iconv-lite";

const WESTERN = "windows-1252";
const SAMPLE_BYTES = 200_000;
/** Offered where the guess is weak. */
const COMMON = ["gbk", "shift_jis", "euc-kr", "big5", "windows-1251", "windows-1250", WESTERN, "macintosh", "cp850"];

const isHigh = (character: string): boolean => character > "\x7f";
/** Lower case, capitals, or parts that each begin with a capital. */
const WELL_CASED = /^(?:[\p{Lu}ß]+|\p{Ll}*(?:\p{Lu}\p{Ll}+)*\p{Lu}?|\p{Lo}+)$/u;

/** A sign, a long run of accents, or an accented capital where no word has one. */
const UNWESTERN = /[^a-zA-ZÀ-ÖØ-öø-ÿŠšŽžŒœ]|\P{ASCII}{4}|[a-zà-ÿ][À-ÞŠŽŒ]|.[À-ÞŠŽŒ]\p{Ll}{2}|^\w[À-ÞŠŽŒ]\P{ASCII}$/u;

/**
 * Western text has accents among plain letters, and signs where they belong. Other scripts, read as Western, come out as
 * words without a plain letter, or with signs in their midst.
 */
function looksWestern(phrase: string): boolean {
  const letters = phrase
    .replace(/[“„«]([^“”„«»]*)[“”»]|‘([^‘’]*)’/g, " $1$2 ")
    .replace(
      /(?<=[\w)]\p{L}?)(?:[’´…™®ªº°]|[²³¹]+(?!\p{L}))|(?<![\p{L}²³¹])(?:[€°µ¿¡•]|[£¥§©±¼-¾](?![a-z]{2}(?![a-z]*\()))(?![^\p{ASCII}\s])|\bn°|\s/gu,
      " ",
    )
    .replace(/(?<=[\w )]|\w\p{L})[–—×·÷€](?=[\w (]|\p{L}\w|$)|^–(?=[\d( ]|\w+[(^*]|$)|\xad/gu, " ");
  return (letters.match(/[a-zA-Z\P{ASCII}]+/gu) ?? []).every((word) => {
    const high = [...word].filter(isHigh).length;
    if (high === 0) return true;
    if (word.length === 1) return /[àáåèéíóúÀÉ]/.test(word) && /[a-z]{2}/i.test(phrase);
    return high < word.length && !UNWESTERN.test(word);
  });
}

/** The different names and phrases with a high byte in them, as bytes. A name that is repeated shows nothing new. */
function phrasesOf(bytes: Buffer): Buffer[] {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 100);
  const phrases = bytes.toString("latin1", start, start + SAMPLE_BYTES).split(/[\r\n\t,;:"]/);
  return [...new Set(phrases.filter((text) => /[\x80-\xff]/.test(text)))].map((text) => Buffer.from(text, "latin1"));
}

const wordsOf = (text: string): string[] => text.match(/[^\p{ASCII}\s«»–—№’]+/gu) ?? [];

/** A wrong alphabet gives signs among the letters, or swaps capitals and small letters. */
function isSpelt(text: string): boolean {
  const words = wordsOf(text);
  const oddlyCased = words.filter((word) => /^\p{Ll}+\p{Lu}|\p{Ll}\p{Lu}$/u.test(word));
  return (
    words.every((word) => WELL_CASED.test(word)) &&
    words.some((word) => /[^\p{Lu}]{3}/u.test(word)) &&
    oddlyCased.length <= words.length / 3
  );
}

/** Fewer letters than this fit the statistics of several alphabets by chance. */
const TELLING_BYTES = 12;

export function guessCodePage(bytes: Buffer): string | undefined {
  const phrases = phrasesOf(bytes);
  const western = phrases.filter((phrase) => looksWestern(iconv.decode(phrase, WESTERN)));
  if (western.length >= (2 / 3) * phrases.length) return WESTERN;
  const runs = phrases.flatMap((phrase) => phrase.toString("latin1").match(/[\x80-\xff].*/g) ?? []);
  const sample = Buffer.from(runs.join(" "), "latin1");
  const [best, ...rivals] = chardet.analyse(sample).filter(({ name }) => iconv.encodingExists(name));
  if (!best) return undefined;
  const text = iconv.decode(sample, best.name);
  if (text.includes("\ufffd")) return undefined;
  // chardet is sure of a double-byte code page only when it has seen enough of its common characters.
  if (text.length < sample.length) {
    // Chinese, read as Korean, mixes Hangul with Han characters.
    const isMixed = /\p{sc=Hangul}/u.test(text) && /\p{sc=Han}/u.test(text);
    return best.confidence === 100 && rivals[0]?.confidence !== 100 && !isMixed ? best.name : undefined;
  }
  const next = rivals.find(({ name }) => isSpelt(iconv.decode(sample, name)));
  const isClear = best.confidence >= Math.max(20, 1.5 * (next?.confidence ?? 0));
  return isClear && isSpelt(text) && wordsOf(text).join("").length >= TELLING_BYTES ? best.name : undefined;
}

/** How the file's longest early name reads in the common code pages, so that its author can tell which it is. */
export function codePageChoices(bytes: Buffer): string {
  const [phrase] = phrasesOf(bytes)
    .slice(0, 5)
    .sort((a, b) => b.length - a.length);
  return COMMON.map((name) => [name, iconv.decode(phrase, name).trim().slice(0, 24)])
    .filter(([, text]) => !/[\ufffd\p{C}]/u.test(text))
    .map(([name, text]) => `${name} for "${text}"`)
    .join(", ");
}
