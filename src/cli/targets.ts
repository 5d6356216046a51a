/** From --reading and --mechanism to what they name. */

import type { Target } from "../claims/target.js";
import { readMechanismFile } from "../input/mechanism-file.js";
import { quoted } from "../input/spot.js";
import { InputError } from "../market/input-error.js";
import { findTarget } from "../paper/targets.js";
import { note } from "./console.js";

export const DEFAULT_READING = "intended";

export interface TargetOptions {
  readonly reading?: string;
  readonly mechanism?: string;
}

export interface TargetsOptions {
  readonly reading?: readonly string[];
  readonly mechanism?: readonly string[];
}

/** Each once. Commander refuses the two flags together. */
export async function targetsFor(
  { reading, mechanism }: TargetsOptions,
  defaults: readonly string[],
): Promise<Target[]> {
  if (!mechanism) {
    const targets = (reading ?? defaults).map((name) => findTarget({ reading: name }));
    return [...new Map(targets.map((target) => [target.mechanism.name, target])).values()];
  }
  const files = new Map<string, string>();
  const targets: Target[] = [];
  for (const file of new Set(mechanism)) {
    const definition = await readMechanismFile(file, { note });
    const { name = "" } = definition;
    if (files.has(name))
      throw new InputError(
        `${files.get(name)} and ${file} are both named ${quoted(name)}. Give each a "name" of its own.`,
      );
    files.set(name, file);
    targets.push(findTarget({ reading: name, definition }));
  }
  return targets;
}

export async function targetFor({ reading = DEFAULT_READING, mechanism }: TargetOptions): Promise<Target> {
  const [target] = await targetsFor({ mechanism: mechanism === undefined ? undefined : [mechanism] }, [reading]);
  return target;
}
