#!/usr/bin/env bash
# Installs the package as a user would, from its tarball and from a git URL. The docs' commands are test:docs's.
set -euo pipefail
project=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "test-package.sh:$LINENO failed: $BASH_COMMAND" >&2' ERR
tarball=$work/$(npm pack --silent --ignore-scripts --pack-destination "$work" | tail -n 1)
oldest_fast_check=$(node -p "require('./package.json').peerDependencies['fast-check'].match(/[\d.]+/)[0]")

new_project() {
  cd "$(mktemp -d "$work/user-XXXX")"
  echo '{ "private": true, "type": "module" }' > package.json
  npm install --loglevel error --prefer-offline --no-audit --no-fund --engine-strict "$@"
  test "$(npm ls --all --parseable | tail -n +2 | wc -l)" -le 12
  grep -q '^mathjs ' node_modules/mechcheck/dist/THIRD-PARTY-LICENSES.txt
  npx mechcheck examples
  # A seed gives the report that it gives in a clone, whatever fast-check the project has.
  npx mechcheck audit --claim budget-balance --reading printed --runs 20 --jobs 2 > /dev/null
  diff -r mechcheck-out "$work/expected"

  cp fixtures/implementations/mechanism.ts "$project/scripts/library-user.ts" .
  # No skipLibCheck, and no types but the package's own.
  "$project/node_modules/.bin/tsc" --strict --module nodenext --types "" --outDir built library-user.ts
  node built/library-user.js
  npx mechcheck check --runs 20 --module built/mechanism.js > /dev/null
}

node dist/cli.js audit --claim budget-balance --reading printed --runs 20 --jobs 2 --out "$work/expected" > /dev/null
new_project "$tarball" "fast-check@$oldest_fast_check"
new_project "git+file://$project#$(git -C "$project" rev-parse HEAD)"
echo "The package installs, and works."
