/** The cells of a market's table that are not read: most are remarks, but some would change the problem. */
import { InputError } from "../market/input-error.js";
import { nearestName } from "../market/nearest-name.js";
import { adviceOn, type Request, requestIn } from "./beyond-model.js";
import type { Spot } from "./spot.js";

/** A filled cell in a column that asks for what the model lacks. */
interface OtherCell {
  readonly request: Request;
  readonly cell: Spot;
  readonly row: Spot;
}

/** Words are remarks, and some numbers ask for nothing: a lower bound of 0, an upper one at the capacity or above. */
function changesProblem({ request, cell }: OtherCell, capacity: Spot | undefined): boolean {
  if (request === "route" || request === "constraints") return true;
  if (!/^(?:[A-Z]{3})?[^\p{L}]*\d|^[\dx.*^+\- ]+$/u.test(cell.text())) return false;
  try {
    const value = cell.number();
    if (request === "upper") return !capacity || value.lt(capacity.number());
    return !value.equals(request === "budget" && /weight/i.test(cell.node.column ?? "") ? 1 : 0);
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** A column that mechcheck would use, if it were spelt right or stood in JSON or YAML. */
function refuseMisplaced(heading: string, cell: Spot): void {
  if (/^(?:gamma|epsilon|theta|max[ _]?price|[xp]_?0|start[ _.]?[xp]|opening bids?)$/i.test(heading))
    cell.fail("parameters and the start are not read from CSV; give the market as JSON or YAML");
  if (heading.length > 6 && nearestName(heading, ["recipient"])) cell.fail('unknown column. Did you mean "recipient"?');
}

/** For a header that lacks a column, and may have one in its place that the model lacks. */
export function adviceOnHeader(header: readonly string[]): string {
  const request = header.map(requestIn).find((found) => found === "demand" || found === "route" || found === "cost");
  return request ? ` ${adviceOn(request)}.` : "";
}

export class UnreadCells {
  private readonly requests = new Map<string, Request | undefined>();
  private readonly asking: OtherCell[] = [];

  readonly see = (heading: string, cell: Spot, row: Spot): void => {
    if (!this.requests.has(heading)) {
      this.requests.set(heading, requestIn(heading));
      refuseMisplaced(heading, cell);
    }
    const request = this.requests.get(heading);
    if (request) this.asking.push({ request, cell, row });
  };

  /** Waits for all the rows, since a good's capacity may stand in any of them. */
  refuseWhatMatters(rows: readonly Spot[]): void {
    const goodOf = (row: Spot): string => row.field("good").name();
    const stating = this.asking.length > 0 ? rows.filter((row) => row.optional("capacity")) : [];
    const capacities = new Map(stating.map((row) => [goodOf(row), row.field("capacity")]));
    const other = this.asking.find((asked) => changesProblem(asked, capacities.get(goodOf(asked.row))));
    other?.cell.fail(
      `this column cannot be honoured, and leaving it out would change the problem. ${adviceOn(other.request)}. If it is only a remark, rename it`,
    );
    for (const column of ["a", "b"]) {
      const row = rows.find((candidate) => candidate.optional("utility") && candidate.optional(column));
      row?.field(column).note("this column is not read in a row with a utility formula");
    }
  }
}
