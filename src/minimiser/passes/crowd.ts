/** Passes for a market of many agents. Each makes few proposals, however many agents there are. */
import { type Rational, total, ZERO } from "../../arithmetic/rational.js";
import { NO_UTILITY } from "../../market/families.js";
import { groupBy } from "../../market/groups.js";
import { columnOf, type Entry, mapCells, type Row, type Sheet, withAgents, withCapacity } from "../sheet.js";
import { rowKey } from "../simplicity.js";
import { roundCells } from "./numbers.js";

/** Drops half of the agents, a quarter, and so on down to one, from either end; then again, keeping X − c. */
export function* thinCrowd(sheet: Sheet): Iterable<Sheet> {
  const agents = [...sheet.rows.keys()];
  const loadOf = ({ rows }: Sheet, good: number): Rational => total(columnOf(rows, good).map(({ x }) => x));
  for (let count = agents.length >> 1; count > 0; count >>= 1)
    for (const kept of [agents.slice(0, -count), agents.slice(count)]) {
      const thinner = withAgents(sheet, kept);
      yield thinner;
      yield sheet.goods.reduce(
        (next, { capacity }, good) =>
          withCapacity(next, good, capacity.sub(loadOf(sheet, good)).add(loadOf(next, good))),
        thinner,
      );
    }
}

const silenced = (cell: Entry): Entry => ({
  ...cell,
  x: ZERO,
  p: ZERO,
  past: cell.past.map(() => ({ demand: ZERO, bid: ZERO })),
  term: NO_UTILITY,
});

/** All but the first few agents want and bid nothing, or do as the last one does; or nobody has a utility. */
export function* levelCrowd(sheet: Sheet): Iterable<Sheet> {
  const last = sheet.rows[sheet.rows.length - 1];
  const likeLast = (cell: Entry): Entry => last.cells.find(({ good }) => good === cell.good) ?? cell;
  for (const apart of [0, 1, 2, 3])
    for (const level of [silenced, likeLast])
      yield mapCells(sheet, (cell, agent) => (agent < apart ? cell : level(cell)));
  yield mapCells(sheet, (cell) => ({ ...cell, term: NO_UTILITY }));
}

const MOST_KINDS = 6;

/** Rounds the numbers of all who are alike at once. They are given the same entries, by which an edit knows them. */
export function roundKinds(sheet: Sheet): Iterable<Sheet> {
  const kindOf = (row: Row): string => `${rowKey(row)} ${row.cells.map(({ term }) => term.family)}`;
  const kinds = groupBy(sheet.rows, kindOf);
  const rows = sheet.rows.map((row) => ({ ...row, cells: kinds.get(kindOf(row))?.[0].cells ?? row.cells }));
  return kinds.size <= MOST_KINDS ? roundCells({ ...sheet, rows }) : [];
}
