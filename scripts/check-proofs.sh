#!/usr/bin/env bash
# A second opinion: z3, which shares no code with mechcheck, re-checks the algebra of every proof in a report's folder.
set -euo pipefail
proofs="${1:-reports}/proofs"
command -v z3 > /dev/null || { echo "z3 is not installed; on Debian: apt-get install z3" >&2; exit 2; }
compgen -G "$proofs/*.smt2" > /dev/null || { echo "$proofs has no scripts; an audit writes them." >&2; exit 2; }

answers() { z3 -T:60 -in || true; }

checks=0
for script in "$proofs"/*.smt2; do
  asked=$(grep -c '^(check-sat)' "$script")
  found=$(answers < "$script")
  if [ "$found" != "$(for ((at = 0; at < asked; at++)); do echo unsat; done)" ]; then
    printf '%s: z3 does not confirm all %s steps. It says:\n%s\n' "$script" "$asked" "$found" >&2
    exit 1
  fi
  checks=$((checks + asked))
done
echo "z3 confirms all $checks steps in $proofs."

# A check that cannot fail shows nothing. Each edit spoils a proof of the default audit, and z3 must find a case against it.
spoil() {
  local script="$proofs/$1.smt2" what=$2 edit=$3
  [ -e "$script" ] || return 0
  ! sed "$edit" "$script" | cmp -s - "$script" || { echo "$script has no place for $what." >&2; exit 1; }
  grep -qx sat < <(sed "$edit" "$script" | answers) || { echo "$script: z3 accepts it with $what." >&2; exit 1; }
  echo "z3 rejects $1 with $what."
}
spoil budget-balance.intended "N + 3 for one N − 3" '0,/(- N 3)/s//(+ N 3)/'
spoil tax-defined.intended "three agents allowed in (11)" 's/(>= N 4)/(>= N 3)/'
spoil individual-rationality.intended "a w that may be negative" 's/ (>= |w\[j\]| 0)//'
spoil allocation-converges.redesigned "5s for 6s in R" 's/(\* 6 /(* 5 /'
