#!/usr/bin/env bash
# The cost of a time step of mcl, as a ratio to one of linearised FCT. The fastest of three counts.
# usage: conservation.sh BUILD_DIR
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# step PLUGIN ARGUMENT...: prints the milliseconds per step.
step() {
    local plugin=$1
    shift
    for _ in 1 2 3; do
        "$afcbench" --plugin="$plugin" --out="$scratch" --no-report --format=json "$@"
    done | jq -s 'map(.runs[0] | 1000 * .seconds / .time.steps) | min'
}

compare() {
    local mcl fct
    mcl=$(step mcl "$@")
    fct=$(step fct:scheme=linearised "$@")
    printf '%s: a step of mcl takes %.2f ms, and one of fct %.2f ms: %.2f times\n' "$*" "$mcl" "$fct" \
        "$(jq -n "$mcl / $fct")"
}

afcbench=$1/afcbench
compare --problem=rotation --ne=128 --end-time=1
compare --problem=burgers-2d --ne=128 --end-time=0.25
