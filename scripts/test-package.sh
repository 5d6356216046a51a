#!/usr/bin/env bash
# Installs the package as a user would, from its tarball and from a git URL, and uses every way in.
set -euo pipefail
project=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
version_of() { node -p "require('$project/package.json').devDependencies['$1']"; }

tarball=$work/$(npm pack --silent --pack-destination "$work" | tail -n 1)
for source in "$tarball" "git+file://$project#$(git rev-parse HEAD)"; do
  cd "$(mktemp -d "$work/user-XXXX")"
  echo '{ "private": true, "type": "module" }' > package.json
  npm install --silent --engine-strict "$source" "vitest@$(version_of vitest)" "typescript@$(version_of typescript)"
  cp "$project"/fixtures/implementations/mechanism.{py,ts} "$project/fixtures/markets/four-agents.yaml" .

  npx mechcheck audit --claim budget-balance --claim limit-kkt --reading intended --runs 40 | grep -E 'budget-balance +proved'
  npx mechcheck run four-agents.yaml --steps 50 --out run | grep 'Did it converge'
  npx mechcheck check --trace run/trajectory.csv --market four-agents.yaml
  npx mechcheck check --runs 30 -- python3 mechanism.py

  cat > mechanism.test.ts <<'TEST'
import { assertConforms } from "mechcheck";
import { expect, test } from "vitest";
import * as mine from "./mechanism.js";

test("my mechanism conforms", () => assertConforms(mine, { runs: 30 }), 60_000);
test("a wrong one does not", () => expect(assertConforms({ taxes: () => ({ taxes: {} }) }, { runs: 5 })).rejects.toThrow("a1"), 60_000);

// @ts-expect-error The types are real: a reply needs its taxes.
export const untyped = () => assertConforms({ taxes: () => ({}) });
TEST
  npx tsc --strict --skipLibCheck --module nodenext --outDir built mechanism.test.ts
  npx mechcheck check --runs 30 --module built/mechanism.js
  npx vitest run --exclude 'built/**'
  cd "$project"
done
