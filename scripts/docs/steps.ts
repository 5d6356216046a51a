/** What a page of the manual asks its reader to do, in order. CONTRIBUTING.md describes the marks. */
import { spawnSync } from "node:child_process";

export type Step = { readonly line: number } & (
  | { readonly kind: "command"; readonly text: string; readonly exit: number }
  | { readonly kind: "file"; readonly name: string; readonly text: string }
);

const EXTENSIONS: Record<string, string> = { python: "py", javascript: "js", typescript: "ts", yml: "yaml" };
const SHELLS = ["sh", "bash", "shell", "console"];
const MARK_OR_BLOCK =
  /^[ \t]*<!-- ci:(?<mark>.*?)-->|^(?<indent>[ \t]*)(?<fence>`{3,}|~{3,})[ \t]*(?<language>\w*)[^\n]*\n(?<code>.*?)^[ \t]*\k<fence>[ \t]*$/gms;

/** Bash warns of an open here-document, and fails on an open quote, pipe or loop. */
const isWhole = (text: string): boolean =>
  !text.endsWith("\\") && spawnSync("bash", ["-n"], { input: text }).stderr.length === 0;

function command(text: string, line: number): Step {
  return { kind: "command", text: text.trim(), exit: Number(text.match(/\s#.*\bexits? (\d+)/i)?.[1] ?? 0), line };
}

function commandsOf(lines: readonly string[], first: number): Step[] {
  const steps: Step[] = [];
  let open: string[] = [];
  for (const [at, text] of lines.entries()) {
    if (open.length === 0 && /^\s*(#|$)/.test(text)) continue;
    open.push(text);
    if (!isWhole(open.join("\n")) && at < lines.length - 1) continue;
    steps.push(command(open.join("\n"), first + at + 1 - open.length));
    open = [];
  }
  return steps;
}

/** The lines of a GitHub workflow, with all but its commands blanked. */
function workflowLines(lines: readonly string[]): string[] {
  let depth = Number.POSITIVE_INFINITY;
  return lines.map((text) => {
    if (text.search(/\S|$/) > depth) return text.trim();
    const [, key, value = ""] = text.match(/^([\s-]*)run: (.*)/) ?? [];
    if (text.trim()) depth = value.startsWith("|") ? key.length : Number.POSITIVE_INFINITY;
    return value.startsWith("|") ? "" : value;
  });
}

function stepsOfBlock(language: string, code: string, before: string, line: number): Step[] {
  const lines = code.split("\n");
  if (SHELLS.includes(language) || (language === "" && /^(\$ )?np[mx] /m.test(code))) {
    // In a transcript, what has no prompt is output.
    const typed = (text: string, at: number): string =>
      text.startsWith("$ ") ? text.slice(2) : lines[at - 1]?.endsWith("\\") ? text : "";
    return commandsOf(/^\$ /m.test(code) ? lines.map(typed) : lines, line);
  }
  const extension = EXTENSIONS[language] ?? language;
  if (extension === "yaml" && /^jobs:/m.test(code)) return commandsOf(workflowLines(lines), line);

  const named = before.match(/`([\w./-]+\.\w+)`:\s*$/)?.[1] ?? code.match(/^(?:#|\/\/) ([\w./-]+\.\w+)\n/)?.[1];
  const isTest = /^\s*(test|it|describe)[.(]/m.test(code) && !code.includes("node:test");
  const name = named ?? `line-${line}${isTest ? ".test" : ""}.${extension}`;
  const script = isTest ? `vitest run --globals ${name}` : `node ${name}`;
  const runs: Record<string, string[]> = {
    py: [`python3 ${name}`],
    js: [script],
    ts: [`typecheck ${name}`, isTest ? script : `node-typescript ${name}`],
  };
  const commands = (runs[extension] ?? []).map((text) => command(text, line));
  return named || commands.length > 0 ? [{ kind: "file", name, text: code, line }, ...commands] : [];
}

export function stepsOf(page: string): Step[] {
  const steps: Step[] = [];
  let [before, end, marks] = ["", 0, [] as string[]];
  for (const { 0: whole, index, groups = {} } of page.matchAll(MARK_OR_BLOCK)) {
    const line = page.slice(0, index).split("\n").length;
    before += page.slice(end, index);
    end = index + whole.length;
    const mark = groups.mark?.trim();
    if (mark === "excerpt" || mark?.includes(" => ")) marks.push(mark);
    else if (mark !== undefined) steps.push(command(mark, line));
    else {
      let code = groups.code.replaceAll(new RegExp(`^${groups.indent}`, "gm"), "");
      for (const [written, standIn] of marks.filter((text) => text !== "excerpt").map((text) => text.split(" => "))) {
        if (!code.includes(written)) throw new Error(`line ${line}: the block has no "${written}" to stand in for.`);
        code = code.replaceAll(written, () => standIn);
      }
      if (!marks.includes("excerpt")) steps.push(...stepsOfBlock(groups.language, code, before, line + 1));
      else if (SHELLS.includes(groups.language)) throw new Error(`line ${line}: give a command a stand-in instead.`);
      [before, marks] = ["", []];
    }
  }
  if (marks.length > 0) throw new Error(`no block follows the mark "${marks[0]}".`);
  return steps;
}
