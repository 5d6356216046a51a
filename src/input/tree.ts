/** JSON and YAML text to `Spot`s. Both parsers give events, so no number ever passes through a double. */
import { type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../market/input-error.js";
import { MAX_ALIASED_VALUES, MAX_DEPTH } from "./limits.js";
import { type Node, quoted, type Source, Spot, tidyName } from "./spot.js";

class TreeBuilder {
  private readonly open: Node[] = [];
  private key: string | undefined;
  private root: Node | undefined;
  private readonly source: Source;

  constructor(file: string, text: string, firstLine = 1) {
    const place = ({ at }: Node, path: string): string => {
      const lines = text.slice(0, at).split(/\r\n?|\n/);
      return `${file}, line ${firstLine + lines.length - 1}, ${path ? `at ${path.slice(-200)}` : `column ${lines[lines.length - 1].length + 1}`}`;
    };
    this.source = { place, mark: "unknown" };
  }

  fail(at: number, cause: string): never {
    return new Spot({ value: null, at }, this.source).fail(cause);
  }

  get awaitsValue(): boolean {
    return this.key !== undefined;
  }

  /** Inside a map, keys and values arrive in turn. */
  add(node: Node): void {
    const parent = this.open.at(-1)?.value;
    if (parent instanceof Map && this.key === undefined) {
      if (typeof node.value === "object" && node.value !== null) this.fail(node.at, "a key must be a name");
      this.key = tidyName(node.value ?? "null");
      if (parent.has(this.key)) this.fail(node.at, `the key ${quoted(this.key)} is a duplicate`);
      return;
    }
    if (parent instanceof Map) parent.set(this.key ?? "", node);
    else if (Array.isArray(parent)) parent.push(node);
    else if (this.root) this.fail(node.at, "there is more than one document");
    else this.root = node;
    this.key = undefined;
  }

  begin(node: Node): void {
    this.add(node);
    if (this.open.push(node) > MAX_DEPTH) this.fail(node.at, `nesting is over the limit of ${MAX_DEPTH} levels`);
  }

  end(): Node | undefined {
    return this.open.pop();
  }

  finish(): Spot {
    return new Spot(this.root ?? this.fail(0, "the file is empty"), this.source);
  }
}

/** Comments and trailing commas are allowed: neither can change what a file means. */
export function parseJson(file: string, text: string, firstLine = 1): Spot {
  const builder = new TreeBuilder(file, text, firstLine);
  visit(
    text,
    {
      onObjectBegin: (at) => builder.begin({ value: new Map(), at }),
      onArrayBegin: (at) => builder.begin({ value: [], at }),
      onObjectEnd: () => void builder.end(),
      onArrayEnd: () => void builder.end(),
      onObjectProperty: (value, at) => builder.add({ value, at }),
      onLiteralValue: (value, at, length) =>
        builder.add({ value: value === null || typeof value === "string" ? value : text.slice(at, at + length), at }),
      onError: (code: ParseErrorCode, at) => {
        const cause = printParseErrorCode(code)
          .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
          .toLowerCase();
        builder.fail(
          at,
          `not valid JSON: ${cause}, near ${quoted(text.slice(Math.max(0, at - 12), at + 12).replace(/\s+/g, " "))}`,
        );
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return builder.finish();
}

/** YAML's `<<: *defaults`. */
function applyMergeKey({ value }: Node): void {
  const merged = value instanceof Map && value.get("<<");
  if (!merged || !(value instanceof Map)) return;
  const sources = (Array.isArray(merged.value) ? merged.value : [merged]).map((source) => source.value);
  if (!sources.every((source) => source instanceof Map)) return;
  value.delete("<<");
  for (const source of sources) for (const [key, node] of source) if (!value.has(key)) value.set(key, node);
}

/** Whether an unquoted value goes on after a comma: inside a call's brackets, or between digits. */
const isCutAtComma = (value: string, rest: string): boolean =>
  (value.split("(").length > value.split(")").length && /[)(]/.test(rest)) || (/\d$/.test(value) && /^,\d/.test(rest));

export async function parseYaml(file: string, text: string): Promise<Spot> {
  const { EVENT_ID, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } = await import("js-yaml");
  const builder = new TreeBuilder(file, text);
  let events: ReturnType<typeof parseEvents>;
  try {
    events = parseEvents(text, { maxDepth: MAX_DEPTH });
  } catch (error) {
    if (error instanceof YAMLException) {
      const at = error.mark?.position ?? 0;
      const [line] = text.slice(text.lastIndexOf("\n", at) + 1).split("\n", 1);
      const hint = /:\s+(?:[@`*]|lambda )|\w\[/.test(line) ? ". If this is a formula, put it in quotes" : "";
      builder.fail(at, `not valid YAML: ${error.reason}${hint}`);
    }
    throw new InputError(`${file}: not valid YAML: ${(error as Error).message}`);
  }

  // An anchor is usable only once its value is complete, so no alias can make a cycle. Sizes count aliases expanded.
  const anchors = new Map<string, { node: Node; size: number }>();
  const pending: { anchor: string; sizeBefore: number }[] = [];
  let [size, aliased, latest] = [0, 0, 0];
  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) continue;
    if (event.type === EVENT_ID.POP) {
      const [node, opened] = [builder.end(), pending.pop()];
      if (node) applyMergeKey(node);
      if (node && opened?.anchor) anchors.set(opened.anchor, { node, size: size - opened.sizeBefore });
      continue;
    }
    const anchor = event.anchorStart < 0 ? "" : text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      const target =
        anchors.get(anchor) ??
        builder.fail(event.anchorStart, `the alias ${quoted(anchor)} refers to no earlier anchor`);
      size += target.size;
      aliased += target.size;
      if (aliased > MAX_ALIASED_VALUES)
        builder.fail(event.anchorStart, `the aliases expand to more than the limit of ${MAX_ALIASED_VALUES} values`);
      builder.add(target.node);
    } else if (event.type === EVENT_ID.SCALAR) {
      const written = getScalarValue(text, event);
      latest = Math.max(latest, event.valueStart);
      if (
        event.style === SCALAR_STYLE.PLAIN &&
        builder.awaitsValue &&
        /^ ?,/.test(text.slice(event.valueEnd, event.valueEnd + 2))
      ) {
        // What follows, as far as the next key.
        const rest = text.slice(event.valueEnd, event.valueEnd + 200).split(/,[^,:}\n]*:|\s*[}\n]/, 1)[0];
        if (isCutAtComma(written, rest))
          builder.fail(
            event.valueEnd,
            `between braces, YAML ends a value at a comma, which cuts ${quoted(written + rest)} in two. Put the formula or number in quotes`,
          );
      }
      const node = {
        value: event.style === SCALAR_STYLE.PLAIN && /^(?:null|~|)$/.test(written) ? null : written,
        at: latest,
      };
      // Long texts count by their length, since each use of a formula is parsed again.
      const weight = 1 + (written.length >> 4);
      size += weight;
      builder.add(node);
      if (anchor) anchors.set(anchor, { node, size: weight });
    } else {
      pending.push({ anchor, sizeBefore: size++ });
      builder.begin({ value: event.type === EVENT_ID.MAPPING ? new Map() : [], at: event.start });
    }
  }
  return builder.finish();
}
