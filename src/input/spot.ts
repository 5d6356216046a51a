/** A parsed file in which every value keeps its text and its place, so that digits survive and errors can point. */
import { NumberTextError } from "../arithmetic/number-text.js";
import { isNegative, isPositive, type Rational } from "../arithmetic/rational.js";
import { InputError } from "../market/input-error.js";
import { suggestName } from "../market/nearest-name.js";
import { type DecimalMark, readNumber } from "./written-number.js";

/** Maps are `Map`s, so that "__proto__" is a key like any other. */
export interface Node {
  readonly value: string | null | Node[] | Map<string, Node>;
  /** An offset or a line, as the source understands it. */
  readonly at: number;
  /** In a table, the column's name. */
  readonly column?: string;
}

export interface Source {
  /** "market.yaml, line 3" */
  readonly place: (node: Node, path: string) => string;
  readonly mark: DecimalMark;
  /** Whether mechcheck wrote the file, so that its spellings mean what they did then. */
  readonly saved?: boolean;
  /** Told of anything that was assumed or left unread. */
  readonly note?: (message: string) => void;
}

export const plainSpaces = (text: string): string => text.normalize("NFC").replace(/[\u00a0\u2007\u2009\u202f]/g, " ");

/** Names are the same if they look the same: spaces around them, kinds of space and encodings of accents do not count. */
export const tidyName = (text: string): string => (/^[!-~]*$/.test(text) ? text : plainSpaces(text).trim());

export const quoted = (text: string): string => `"${text.length > 60 ? `${text.slice(0, 57)}…` : text}"`;

/** A value in a file. Each accessor returns the value as one kind of thing, or fails with the file, place and cause. */
export class Spot {
  constructor(
    readonly node: Node,
    readonly source: Source,
    private readonly parent?: Spot,
    private readonly key?: string | number,
  ) {}

  private get path(): string {
    if (!this.parent) return "";
    const above = this.parent.path;
    return typeof this.key === "number" ? `${above}[${this.key}]` : `${above}${above && "."}${this.key}`;
  }

  fail(cause: string): never {
    throw new InputError(`${this.source.place(this.node, this.path)}: ${cause}${/[.?…]$/.test(cause) ? "" : "."}`);
  }

  note(remark: string): void {
    this.source.note?.(`${this.source.place(this.node, this.path)}: ${remark}.`);
  }

  /** The same value, with more known about its file. */
  knowing(facts: Partial<Source>): Spot {
    return new Spot(this.node, { ...this.source, ...facts }, this.parent, this.key);
  }

  /** Runs `read`, and adds this place to what it complains of. */
  attempt<R>(read: () => R): R {
    try {
      return read();
    } catch (error) {
      if (error instanceof NumberTextError || error instanceof InputError) this.fail(error.message);
      throw error;
    }
  }

  get isText(): boolean {
    return typeof this.node.value === "string";
  }

  private unexpected(wanted: string): never {
    const { value } = this.node;
    const kind = value === null ? "nothing" : Array.isArray(value) ? "a list" : "a map";
    this.fail(`expected ${wanted}, found ${typeof value === "string" ? quoted(value) : kind}`);
  }

  private unknown(what: string, name: string, known: readonly string[]): never {
    this.fail(`unknown ${what} ${quoted(name)}. ${suggestName(name, known)}`);
  }

  text(wanted = "text"): string {
    return typeof this.node.value === "string" ? this.node.value : this.unexpected(wanted);
  }

  name(): string {
    return tidyName(this.text("a name")) || this.fail("the name is empty");
  }

  number(): Rational {
    const text = this.text("a number");
    return this.attempt(() => readNumber(text, this.source.mark));
  }

  positive(what: string): Rational {
    const value = this.number();
    return isPositive(value) ? value : this.fail(`${what} must be positive, not ${this.text()}`);
  }

  notNegative(what: string): Rational {
    const value = this.number();
    return isNegative(value) ? this.fail(`${what} must not be negative, and is ${this.text()}`) : value;
  }

  stepNumber(): number {
    const value = this.number();
    return value.d === 1n && isPositive(value) && value.n < 2n ** 53n
      ? Number(value.n)
      : this.fail(`a step number is a whole number from 1, not ${this.text()}`);
  }

  list(): Spot[] {
    const { value } = this.node;
    return Array.isArray(value)
      ? value.map((node, index) => new Spot(node, this.source, this, index))
      : this.unexpected("a list");
  }

  entries(): [string, Spot][] {
    const { value } = this.node;
    return value instanceof Map
      ? [...value].map(([key, node]) => [key, new Spot(node, this.source, this, key)])
      : this.unexpected("a map");
  }

  /** The value of a key, if it is there and not empty. */
  optional(key: string): Spot | undefined {
    const { value } = this.node;
    const node = value instanceof Map ? value.get(key) : this.unexpected("a map");
    return node && node.value !== null ? new Spot(node, this.source, this, key) : undefined;
  }

  field(key: string): Spot {
    return this.optional(key) ?? this.fail(`"${key}" is missing`);
  }

  /** Refuses other keys: a misspelt one would otherwise be replaced by its default in silence. */
  only(keys: readonly string[]): this {
    for (const [key, spot] of this.entries()) spot.oneOf(keys, "key", key);
    return this;
  }

  /** The index that a name has among the known ones. */
  lookUp(name: string, known: ReadonlyMap<string, number>, what: string): number {
    return known.get(name) ?? this.unknown(what, name, [...known.keys()]);
  }

  oneOf<Name extends string>(names: readonly Name[], what: string, written = this.name()): Name {
    return names.find((name) => name === written) ?? this.unknown(what, written, names);
  }
}

export const indexByName = (owners: readonly { name: string }[]): Map<string, number> =>
  new Map(owners.map(({ name }, index) => [name, index]));
