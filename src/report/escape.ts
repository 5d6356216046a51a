/** Names and messages come from users and their programs. In every format they must stay text. */

/** Control characters, and those that reorder or break lines, are shown as escapes. Line feeds are kept. */
export function forTerminal(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, (character) =>
    character === "\t" ? " " : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export const oneLine = (text: string): string => forTerminal(text).replaceAll("\n", "\\n");

/** A CI runner takes a log line that begins with "::", or holds "##[", for a command to itself. */
export const forLog = (text: string): string =>
  forTerminal(text)
    .replace(/^(\s*):(?=:)/gm, "$1: ")
    .replaceAll("##[", "## [");

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** For HTML and XML, in content and in attributes. */
export const forMarkup = (text: string): string =>
  forTerminal(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);

/** On one line, so that it can begin no block; "@" and "://" are escaped so that nothing becomes a mention or a link. */
export const forMarkdown = (text: string): string =>
  forTerminal(text)
    .replace(/\s*\n\s*/g, " ")
    .replace(/[\\`*_[\]|~#$!]/g, "\\$&")
    .replace(/[&<>]/g, (character) => ENTITIES[character])
    .replace(/@|:(?=\/\/)|(?<=www)\./g, "$&&#8203;");

/** A fenced block that its content cannot close. */
export function codeBlock(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}\n${forTerminal(text)}\n${fence}`;
}

/** A name in a CSV cell. An apostrophe goes before what a spreadsheet would run as a formula; the trace reader removes it. */
export function forCsv(name: string): string {
  const inert = /^[=+\-@\t\r']/.test(name) ? `'${name}` : name;
  return /[",;\t|\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** For the message or a property of a GitHub Actions workflow command. */
export const forAnnotation = (text: string, isProperty = false): string =>
  forTerminal(text).replace(isProperty ? /[%\n:,]/g : /[%\n]/g, encodeURIComponent);

/** Words as a POSIX shell command that runs exactly them. */
export const shellCommand = (words: readonly string[]): string =>
  words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`)).join(" ");
