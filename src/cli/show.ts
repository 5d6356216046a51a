import { dump } from "js-yaml";
import { EQUATION_NUMBERS } from "../paper/definition.js";
import { readingOf } from "../paper/targets.js";
import { print, printJson } from "./console.js";
import { EXIT } from "./exit.js";
import { type TargetOptions, targetFor } from "./targets.js";

/** YAML, with each comment after the key whose path it is filed under. */
function yamlLines(
  entries: object,
  comments: Readonly<Record<string, string>>,
  above: readonly string[] = [],
): string[] {
  return Object.entries(entries).flatMap(([key, value]) => {
    const path = [...above, key];
    const comment = Object.hasOwn(comments, path.join(".")) ? ` # ${comments[path.join(".")]}` : "";
    const indent = "  ".repeat(above.length);
    const scalar = (text: string): string =>
      text.includes("\n") ? JSON.stringify(text) : dump(text, { lineWidth: -1 }).trimEnd();
    if (typeof value === "string") return `${indent}${scalar(key)}: ${scalar(value)}${comment}`;
    return [`${indent}${scalar(key)}:${comment}`, ...yamlLines(value, comments, path)];
  });
}

export async function showCommand(options: TargetOptions & { json?: boolean }): Promise<number> {
  const { mechanism } = await targetFor(options);
  const { document } = mechanism.definition;
  if (options.json) printJson(document);
  else print(yamlLines(document, readingOf(mechanism) ? EQUATION_NUMBERS : {}));
  return EXIT.done;
}
