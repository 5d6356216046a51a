import { powerOfTen, type Rational, ratio, ratioOver } from "../arithmetic/rational.js";

/** Generated amounts are whole numbers of ticks, so sums such as "exactly at capacity" are set up in plain integers. */
export const TICKS_PER_UNIT = 8;

const KEPT_TICKS = 4096;

/** The multiples of an eighth of one unit. Each is built once: making a fraction costs more than a good's taxes. */
export class Grid {
  private readonly known = new Array<Rational | undefined>(KEPT_TICKS);
  private readonly tick: Rational;

  constructor(readonly unit: Rational) {
    this.tick = unit.div(TICKS_PER_UNIT);
  }

  at(ticks: number): Rational {
    if (ticks < 0 || ticks >= KEPT_TICKS) return this.tick.mul(BigInt(ticks));
    this.known[ticks] ??= this.tick.mul(BigInt(ticks));
    return this.known[ticks];
  }

  /** ticks/parts, which need not be on the grid. */
  between(ticks: number, parts: number): Rational {
    return ratioOver(this.tick.n * BigInt(ticks), [this.tick.d * BigInt(parts)]);
  }
}

const grids = new Map<number, Grid>();

/** The grid whose unit is 10^decade; or, if `binary`, the nearby power of two, whose multiples doubles hold exactly. */
export function gridOf(decade: number, binary: boolean): Grid {
  const key = 2 * decade + (binary ? 1 : 0);
  let grid = grids.get(key);
  if (!grid) {
    const power = ratio(1n << BigInt(Math.round(Math.abs(decade) * Math.log2(10))));
    grid = new Grid(binary ? (decade < 0 ? power.inverse() : power) : powerOfTen(decade));
    grids.set(key, grid);
  }
  return grid;
}
