import fc from "fast-check";

/** A source of random choices. The first option of each is the simplest, so shrinking moves toward it. */
export class Draw {
  private taken = 0;

  /** The choices are written into `record`. One that has grown already, for an earlier draw, need not grow again. */
  constructor(
    private readonly next: (count: number, position: number) => number,
    private readonly record: number[] = [],
  ) {}

  /** The choices so far. */
  get tape(): number[] {
    return this.record.slice(0, this.taken);
  }

  /** A whole number from `low` to `high`, inclusive. */
  integer(low: number, high: number): number {
    const choice = this.next(high - low + 1, this.taken);
    this.record[this.taken++] = choice;
    return low + choice;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.integer(0, options.length - 1)];
  }

  /** True one time in `odds`. */
  oneIn(odds: number): boolean {
    return this.integer(1, odds) === odds;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const order = [...items];
    for (let at = 0; at + 1 < order.length; at++) {
      const other = this.integer(at, order.length - 1);
      [order[at], order[other]] = [order[other], order[at]];
    }
    return order;
  }
}

/** A value with the choices that made it. */
export interface Drawn<T> {
  readonly value: T;
  readonly tape: readonly number[];
}

function drawn<T>(build: (draw: Draw) => T, draw: Draw): Drawn<T> {
  return { value: build(draw), tape: draw.tape };
}

/** Builds from recorded choices. Any tape gives a valid value, so a tape may be shrunk or mutated freely. */
export const replayTape = <T>(build: (draw: Draw) => T, tape: readonly number[]): Drawn<T> =>
  drawn(build, new Draw((count, position) => (tape[position] ?? 0) % count));

const SMALL = 2 ** 30;

/** `random.nextInt(0, count − 1)`. The masks change no value: they let V8 divide in integers, and box nothing. */
const choiceFrom = (random: fc.Random, count: number): number =>
  count > 0 && count <= SMALL ? random.nextInt(0, (count - 1) & (SMALL - 1)) | 0 : random.nextInt(0, count - 1);

/**
 * A fast-check arbitrary from a building function. Later choices depend on earlier ones, which `chain` would shrink
 * poorly; here fast-check shrinks the flat list of choices, and the value is built again.
 */
export class TapeArbitrary<T> extends fc.Arbitrary<Drawn<T>> {
  private readonly record: number[] = [];

  constructor(private readonly build: (draw: Draw) => T) {
    super();
  }

  override generate(random: fc.Random): fc.Value<Drawn<T>> {
    return new fc.Value(drawn(this.build, new Draw((count) => choiceFrom(random, count), this.record)), undefined);
  }

  override canShrinkWithoutContext(value: unknown): value is Drawn<T> {
    return typeof value === "object" && value !== null && "tape" in value;
  }

  override shrink({ tape }: Drawn<T>): fc.Stream<fc.Value<Drawn<T>>> {
    return fc
      .tuple(...tape.map(() => fc.nat()))
      .shrink([...tape], undefined)
      .map((smaller) => new fc.Value(replayTape(this.build, smaller.value), undefined));
  }
}

/** `count` values from one seed; the first ones are the same whatever the count. */
export const sampleDrawn = <T>(build: (draw: Draw) => T, seed: number, count: number): Drawn<T>[] =>
  fc.sample(new TapeArbitrary(build), { seed, numRuns: count });

/** Hands out the source of chance that fast-check would have drawn a value from. */
class Chance extends fc.Arbitrary<fc.Random> {
  override generate = (random: fc.Random): fc.Value<fc.Random> => new fc.Value(random.clone(), undefined);
  override canShrinkWithoutContext = (_: unknown): _ is fc.Random => false;
  override shrink = (): fc.Stream<fc.Value<fc.Random>> => fc.Stream.nil();
}

/** The values of `sampleDrawn`, each built when it is first asked for. */
export function sampleLazily<T>(build: (draw: Draw) => T, seed: number, count: number): (() => Drawn<T>)[] {
  const arbitrary = new TapeArbitrary(build);
  return fc.sample(new Chance(), { seed, numRuns: count }).map((random) => {
    let built: Drawn<T> | undefined;
    return () => {
      built ??= arbitrary.generate(random).value;
      return built;
    };
  });
}

/** A 32-bit seed for one named part of a run (FNV-1a), so that no part depends on which others run. */
export function deriveSeed(...parts: readonly (string | number)[]): number {
  let hash = 0x811c9dc5;
  for (const character of parts.join("/")) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return hash;
}
