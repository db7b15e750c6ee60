#!/usr/bin/env bash
# Runs the commands of docs/tutorial.md as they are printed, and checks what the page says of them.
# shellcheck source=tests/support/cli.sh
source "$AFC_SOURCE/tests/support/cli.sh"
need make pkg-config jq

unset MAKEFLAGS PKG_CONFIG_PATH
PATH=$AFC_BUILD:$PATH
# shellcheck disable=SC2016 # the backticks are Markdown's
mapfile -t commands < <(sed -n '/^```sh$/,/^```$/{/^```/!p}' "$AFC_SOURCE/docs/tutorial.md")
[ ${#commands[@]} = 6 ] || fail "the tutorial has ${#commands[@]} commands"

follow() {
    local command
    for command; do
        bash -c "$command" >stdout 2>stderr || fail "$command"
        lacks stderr warning:
    done
}

results=afcbench-out/results.json
verdict() { holds "[.checks[] | select($1) | .status] | unique == [\"$2\"]" $results; }

follow "${commands[@]:0:2}"
expect 0 --problem=example1 --mesh=grid4 --ne=8 --plugin=mine/mine.so,muas --format=json --out=first
holds '.runs[0].errors.l2 / .runs[1].errors.l2 - 1 | fabs < 1e-6'

# The orders on nine grids take most of the time, and the page says nothing of them.
follow "${commands[@]:2:2}" "${commands[4]} --study=properties --no-report"
for claim in dmp continuity invariance; do
    verdict ".name == \"$claim\"" pass
done
verdict '.name == "linearity" and .scope == "general meshes"' xfail

follow "${commands[5]}"
has stdout mine
holds '[.runs[] | select(.ne == 64) | .orders.l2] | length == 3 and all(. > 1)' $results
holds '[.runs[] | select(.ne == 16) | .errors.l2] | .[0] < 0.99 * .[1]' $results
[ -f afcbench-out/index.html ] || fail "no index.html"
[ -n "$(find afcbench-out -name '*.tex')" ] || fail "no LaTeX table"
