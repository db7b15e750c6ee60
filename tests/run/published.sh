#!/usr/bin/env bash
# The coarse rows of the published tables, and the findings of the paper.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

run 0 --suite=knobloch2023 --max-ne=34
holds '[.checks[] | select(.name == "reference" and .status == "pass")] | length == 20'
holds '[.tables[].kind] == [range(10) | "reference"]'

run 0 --suite=other-programs
holds '.verdict | .pass == 22 and .fail + .xfail + .skip == 0'

run 0 --suite=examples --max-ne=20
holds '.verdict | .pass >= 15 and .xfail == 3'
run 0 --suite=examples --study=example5
holds '[.checks[] | select(.name == "order" and .status == "pass")] | length == 4'

run 0 --suite=grids --max-ne=8
holds '(.runs | length) == 54 and all(.runs[]; .converged)'
