#!/usr/bin/env bash
# usage: run.sh SECONDS PROGRAM...
# Runs libFuzzer programs one after another, and fails if any of them finds something.
set -euo pipefail

here=$(dirname "$0")
seconds=$1
shift

status=0
for program; do
    name=${program##*/}
    mkdir -p "$program.corpus"
    arguments=(-max_total_time="$seconds" -max_len=8192 -timeout=25 -print_final_stats=1
        -artifact_prefix="$program." "$program.corpus")
    [ ! -f "$here/$name.dict" ] || arguments+=(-dict="$here/$name.dict")
    [ ! -d "$here/seeds/$name" ] || arguments+=("$here/seeds/$name")
    if "$program" "${arguments[@]}" 2>"$program.log"; then
        echo "$name: no finding in $(sed -n 's/^stat::number_of_executed_units: *//p' "$program.log") runs"
    else
        tail -n 50 "$program.log"
        echo "$name: FAILED; see $program.log"
        status=1
    fi
done
exit "$status"
