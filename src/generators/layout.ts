import type { Draw } from "./draw.js";

export interface LayoutOptions {
  readonly agents: readonly [least: number, most: number];
  readonly goods: readonly [least: number, most: number];
  /** Whether a good may have exactly three agents, and who may then receive its Q. */
  readonly threes: "never" | "outside-recipient" | "any-recipient";
  readonly mostMembers?: number;
}

/** Who requests what, and who is named to receive each Q. */
export interface Layout {
  readonly agentCount: number;
  readonly goods: readonly { readonly members: readonly number[]; readonly recipient?: number }[];
}

/** Each of `count` agents is equally likely to be among the `size` taken. */
function drawMembers(draw: Draw, count: number, size: number): number[] {
  const members: number[] = [];
  for (let agent = 0; members.length < size; agent++) {
    const [wanted, left] = [size - members.length, count - agent];
    if (wanted === left || draw.integer(1, left) <= wanted) members.push(agent);
  }
  return members;
}

export function drawLayout(draw: Draw, options: LayoutOptions): Layout {
  const { threes, mostMembers = Number.POSITIVE_INFINITY } = options;
  const agentCount = draw.integer(Math.max(options.agents[0], threes === "any-recipient" ? 3 : 4), options.agents[1]);
  const largest = Math.min(agentCount, mostMembers);
  const memberships = Array.from({ length: draw.integer(...options.goods) }, () => {
    const three = agentCount === 3 || (threes !== "never" && draw.oneIn(3));
    return drawMembers(draw, agentCount, three ? 3 : draw.integer(4, largest));
  });

  // An agent who requests nothing joins the smallest good that is not one of the three-agent goods drawn on purpose.
  for (let agent = 0; agent < agentCount; agent++) {
    if (memberships.some((members) => members.includes(agent))) continue;
    const larger = memberships.filter((members) => members.length > 3);
    const joined = (larger.length > 0 ? larger : memberships).reduce((a, b) => (b.length < a.length ? b : a));
    joined.splice(joined.findLastIndex((member) => member < agent) + 1, 0, agent);
  }

  const shared = draw.integer(0, agentCount - 1);
  const goods = memberships.map((members) => {
    if (members.length > 3) return { members };
    const style = draw.pick(["default", "shared", "shared", "any"] as const);
    if (style === "default") return { members };
    let recipient = style === "shared" ? shared : draw.integer(0, agentCount - 1);
    while (threes === "outside-recipient" && members.includes(recipient)) recipient = (recipient + 1) % agentCount;
    return { members, recipient };
  });
  return { agentCount, goods };
}
