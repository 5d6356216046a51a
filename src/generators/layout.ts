import { mapped } from "../market/groups.js";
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
    const wanted = size - members.length;
    const left = count - agent;
    if (wanted === left || draw.integer(1, left) <= wanted) members.push(agent);
  }
  return members;
}

/** An agent who requests nothing joins the smallest good that is not one of the three-agent goods drawn on purpose. */
function place(agent: number, memberships: readonly number[][]): void {
  const members = memberships.reduce((a, b) => (b.length > 3 && (a.length <= 3 || b.length < a.length) ? b : a));
  let at = members.push(agent) - 1;
  for (; at > 0 && members[at - 1] > agent; at--) members[at] = members[at - 1];
  members[at] = agent;
}

export function drawLayout(draw: Draw, options: LayoutOptions): Layout {
  const { threes, mostMembers = Number.POSITIVE_INFINITY } = options;
  const agentCount = draw.integer(Math.max(options.agents[0], threes === "any-recipient" ? 3 : 4), options.agents[1]);
  const largest = Math.min(agentCount, mostMembers);
  const memberships: number[][] = [];
  for (let left = draw.integer(options.goods[0], options.goods[1]); left > 0; left--) {
    const three = agentCount === 3 || (threes !== "never" && draw.oneIn(3));
    memberships.push(drawMembers(draw, agentCount, three ? 3 : draw.integer(4, largest)));
  }

  const isPlaced = new Array<boolean>(agentCount);
  for (const members of memberships) for (const agent of members) isPlaced[agent] = true;
  for (let agent = 0; agent < agentCount; agent++) if (!isPlaced[agent]) place(agent, memberships);

  const shared = draw.integer(0, agentCount - 1);
  const goods = mapped(memberships, (members) => {
    if (members.length > 3) return { members, recipient: undefined };
    const style = draw.pick(["default", "shared", "shared", "any"] as const);
    if (style === "default") return { members, recipient: undefined };
    let recipient = style === "shared" ? shared : draw.integer(0, agentCount - 1);
    while (threes === "outside-recipient" && members.includes(recipient)) recipient = (recipient + 1) % agentCount;
    return { members, recipient };
  });
  return { agentCount, goods };
}
