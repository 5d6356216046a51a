/** How other languages write JSON: what is accepted because it has one meaning, and what is named because it has none. */

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** R has no scalars, so jsonlite writes 1 as [1]. */
export const unboxed = (value: unknown): unknown =>
  Array.isArray(value) && value.length === 1 ? unboxed(value[0]) : value;

/** What languages write for a field that is always there and is not in use. R's NULL is {}, and Octave's is []. */
export function isEmpty(boxed: unknown): boolean {
  const value = unboxed(boxed) ?? "";
  return value === "" || value === false || (typeof value === "object" && Object.keys(value).length === 0);
}

/** With auto_unbox, jsonlite writes a list of one as its element. */
export const listed = (value: unknown): unknown[] => (isEmpty(value) ? [] : [value].flat(2));

export const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most)}…` : text;

type Causes = readonly (readonly [sign: RegExp, cause: string])[];

const causeAmong = (causes: Causes, text: string): string | undefined => causes.find(([sign]) => sign.test(text))?.[1];

const DECIMAL_COMMA = "It has a decimal comma: write numbers with a point and no grouping, as the C locale does.";

const OF_LINES: Causes = [
  [/^\[1\] /, "That is R's print(): write the reply with cat() or writeLines()."],
  [/^\w+ =(?: |$)/, "That is how Octave and MATLAB echo a statement that lacks its semicolon."],
  [/^\{\s*'/, "It has single quotes, like a printed Python dict: write it with json.dumps()."],
  [/^"\{/, "It is a string that holds JSON, so the reply was encoded twice."],
  [/^\{.*:\s*\[?-?\d+,\d/, DECIMAL_COMMA],
  [/^\{.*\}\s*\{/, "It holds several objects: end each reply with a newline."],
  [/^\{(?:[^}]*|.*[,{[])$/, "The object does not end on its line: turn pretty-printing off."],
  [/^\[\s*\{/, "It is a list: write the object alone."],
];

/** Why a line of standard output is no reply. */
export const whyNoReply = (line: string): string =>
  `${causeAmong(OF_LINES, line.trim()) ?? ""} Write only replies there, each on one line, and send logs to standard error.`.trim();

const OF_VALUES: Causes = [
  [
    /^(?:null|na|[+-]?(?:nan|inf|infinity))$/i,
    "Look for a 0/0, such as N − 3 with three agents, an overflow, or an infinite slope at zero.",
  ],
  [/^(?:\[\]|\{\}|)$/, "It is empty: look for a name that was not found."],
  [/^\[/, "It is a list, where one number belongs."],
  [/^\{/, "It is an object, where one number belongs."],
  [/^[+-]?[\d. ]*,\d/, DECIMAL_COMMA],
  [/^[\w.]+\(.*\)$/, "That is how the language prints an object: convert it to a plain number first."],
  [/\d[ij]m?\)?$/, "It is complex: look for a root or a logarithm of a negative number."],
];

/** Why the text of a value is no number. */
export const whyNoNumber = (text: string): string =>
  causeAmong(OF_VALUES, text.trim()) ?? 'Write a JSON number, or a string such as "0.25" or "1/3".';
