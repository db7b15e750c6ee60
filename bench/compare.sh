#!/usr/bin/env bash
# Builds another commit, runs it and this build in turn, and compares their numbers and times.
# Without arguments for afcbench, it takes the headline run and every suite of that commit.
# Exits 1 if a number or a verdict differs.
set -euo pipefail

usage() {
    cat >&2 <<'END'
usage: ./dev compare COMMIT [ARGUMENT...]
AFC_REPEAT (default 1) is the number of turns for the ARGUMENTs; the fastest counts.
END
    exit 2
}

[ $# -gt 0 ] || usage
source_dir=$(cd "$(dirname "$0")/.." && pwd)
build_dir=${AFC_BUILD_DIR:-build}
[[ $build_dir = /* ]] || build_dir=$source_dir/$build_dir
commit=$(git -C "$source_dir" rev-parse --quiet --verify --short "$1^{commit}") || {
    echo "compare: '$1' is no commit of this repository" >&2
    exit 2
}
shift
other=$build_dir/compare/$commit
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if [ ! -f "$other/built" ]; then
    mkdir -p "$other"
    git -C "$source_dir" archive "$commit" | tar -x -C "$other"
    AFC_BUILD_DIR=build "$other/dev" make
    touch "$other/built"
fi

# run PROGRAM NAME ARGUMENT...: appends the wall time to NAME.times.
run() {
    local program=$1 name=$2 status=0 TIMEFORMAT=%R
    shift 2
    rm -rf "${scratch:?}/$name"
    { time "$program" --out="$scratch/$name" "$@" >/dev/null 2>"$scratch/messages"; } \
        2>>"$scratch/$name.times" || status=$?
    if [ "$status" -gt 1 ]; then
        cat "$scratch/messages" >&2
        exit "$status"
    fi
}

# Every number and status of the other commit must be here too. New ones may have joined them.
# shellcheck disable=SC2016 # the variables are jq's
differences='
    def leaves($name): tostream | select(length == 2 and (.[1] | type == "number" or type == "boolean"))
        | {key: "\($name): \(.[0] | map(tostring) | join("."))", value: .[1]};
    def facts: [
        (.runs[] | "\(.series), level \(.level)" as $name
            | {key: "\($name): status", value: .status},
              (.properties // {} | to_entries[] | {key: "\($name): \(.key)", value: .value.finding}),
              (del(.seconds, .history) | leaves($name))),
        (.checks[] | {key: "\(.plugin_label) \(.name) \(.scope)", value: .status})
    ] | from_entries;
    ($old[0] | facts) as $before | ($new[0] | facts) as $after
    | [$before | to_entries[] | select(.value != $after[.key])] as $changed
    | "\($changed | length) of \($before | length) values differ",
      ($changed[:5][] | "    \(.key): \(.value) -> \($after[.key])")'

status=0
# compare TURNS ARGUMENT...
compare() {
    local turns=$1 before after report
    shift
    rm -f "$scratch"/*.times
    for _ in $(seq "$turns"); do
        run "$other/build/afcbench" old "$@"
        run "$build_dir/afcbench" new "$@"
    done
    before=$(sort -n "$scratch/old.times" | head -n 1)
    after=$(sort -n "$scratch/new.times" | head -n 1)
    report=$(jq -nr --slurpfile old "$scratch/old/results.json" \
        --slurpfile new "$scratch/new/results.json" "$differences")
    printf '%s\n  %s: %s s, this build: %s s, %.2f times as fast; %s\n' "$*" "$commit" "$before" \
        "$after" "$(jq -n "$before / $after")" "$report"
    [[ $report = "0 of"* ]] || status=1
}

export LC_ALL=C
if [ $# -gt 0 ]; then
    compare "${AFC_REPEAT:-1}" "$@"
    exit "$status"
fi
compare 5 --problem=example1 --mesh=grid1 --plugin=kuzmin --ne=256 --tol=1e-12
for suite in "$other"/suites/*.ini; do
    arguments=(--suite="$(basename "$suite" .ini)" --no-report)
    grep -q '^plugins' "$suite" || arguments+=(--plugin=smuas)
    compare 1 "${arguments[@]}"
done
exit "$status"
