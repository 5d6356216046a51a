import { withClearedForm } from "../arithmetic/column.js";
import { powerOfTen, type Rational, ratio, ratioOver } from "../arithmetic/rational.js";

/** Generated amounts are whole numbers of ticks, so sums such as "exactly at capacity" are set up in plain integers. */
export const TICKS_PER_UNIT = 8;

const KEPT_TICKS = 4096;
const WHOLE = Array.from({ length: 256 }, (_, value) => BigInt(value));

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

  column(ticks: readonly number[]): readonly Rational[] {
    const values = new Array<Rational>(ticks.length);
    const tops = new Array<bigint>(ticks.length);
    for (let slot = 0; slot < ticks.length; slot++) {
      values[slot] = this.at(ticks[slot]);
      tops[slot] = WHOLE[ticks[slot]] ?? BigInt(ticks[slot]);
    }
    return withClearedForm(values, { tops, scale: this.tick.n, bottom: this.tick.d });
  }

  /** ticks/parts, which need not be on the grid. */
  between(ticks: number, parts: number): Rational {
    return ratioOver(this.tick.n * BigInt(ticks), [this.tick.d * BigInt(parts)]);
  }
}

const grids: Grid[] = [];

/** The grid whose unit is 10^decade; or, if `binary`, the nearby power of two, whose multiples doubles hold exactly. */
export function gridOf(decade: number, binary: boolean): Grid {
  const key = 4 * Math.abs(decade) + (decade < 0 ? 2 : 0) + (binary ? 1 : 0);
  let grid = grids[key];
  if (!grid) {
    const power = ratio(1n << BigInt(Math.round(Math.abs(decade) * Math.log2(10))));
    grid = new Grid(binary ? (decade < 0 ? power.inverse() : power) : powerOfTen(decade));
    grids[key] = grid;
  }
  return grid;
}
