#!/usr/bin/env bash
# usage: solution.sh AFCBENCH
# Times the judging of VTU files with a quarter of a million and a million nodes.
set -euo pipefail
afcbench=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

for ne in 500 1000; do
    "$afcbench" --problem=example1 --plugin=low-order --ne=$ne --vtu --no-report --out=$ne >/dev/null
    TIMEFORMAT="$(((ne + 1) ** 2)) nodes: %R s"
    time "$afcbench" --problem=example1 --solution="$(echo $ne/vtu/*.vtu)" --field=u >/dev/null
done
