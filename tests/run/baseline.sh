#!/usr/bin/env bash
# Comparison with an earlier run.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

cases=(--problem=example1 --plugin=smuas)
run 0 "${cases[@]}" --ne=4,8 --out=earlier

# against STATUS FILTER [ARGUMENT...]: the baseline is the earlier run, changed by the jq filter.
against() {
    jq "$2" earlier/results.json >baseline.json
    run "$1" "${cases[@]}" --ne=4,8 --baseline=baseline.json "${@:3}"
}
against 0 . --solver=fixed-point
statuses baseline pass
holds '.changes == []'
against 1 '.runs[1].errors.h1 *= 0.99'
statuses baseline fail
holds '[.changes[] | .key, .status, .level] == ["h1", "worse", 1]'
against 0 '.runs[1].errors.h1 *= 0.99' --baseline-tolerance=0.02
against 0 '.runs[1].errors.l2 *= 2 | .runs[0].max *= 2' --ne=6
holds '[.changes[].status] == ["changed", "better", "new"]'
against 1 '.runs += [.runs[1] | .ne = 16]'
holds '[.changes[].status] == ["missing"]'
against 1 . --set=eps=1
holds 'any(.changes[]; .status == "missing")'
against 1 . --max-iterations=2
holds 'any(.changes[]; .key == "converged" and .status == "worse")'
against 1 '.checks += [{name: "linearity", plugin: "smuas", status: "pass"}]'
holds '[.changes[] | .key, .status] == ["linearity", "missing"]'

# As Windows saves it: with a byte-order mark, in UTF-8 or UTF-16.
for encoding in UTF-8 UTF-16LE UTF-16BE; do
    { printf '\357\273\277' && jq '.runs[1].errors.h1 *= 0.99' earlier/results.json; } |
        iconv -f UTF-8 -t $encoding >baseline.json
    run 1 "${cases[@]}" --ne=4,8 --baseline=baseline.json
    holds '[.changes[] | .key, .status] == ["h1", "worse"]'
done

run 0 "${cases[@]}" --ne=4,8 --baseline=earlier --out=earlier
has stderr "replaces its own baseline"

# A property that is lost counts, even if it was never claimed.
run 0 --problem=reaction --plugin=galerkin --ne=4
jq '.runs[0].properties.dmp.finding = "holds"' stdout >baseline.json
run 1 --problem=reaction --plugin=galerkin --ne=4 --baseline=baseline.json
holds '[.changes[] | .key, .status] == ["dmp", "worse"]'

# Adaptive series are compared at the baseline's last number of nodes.
adaptive=(--problem=example1 --set=eps=1 --plugin=galerkin --ne=4)
run 0 "${adaptive[@]}" --adapt=200 --out=earlier
run 0 "${adaptive[@]}" --adapt=400 --baseline=earlier
run 1 "${adaptive[@]}" --adapt=50 --baseline=earlier
jq '.runs[-1] |= (.dofs += 1 | .errors.l2 /= 2)' earlier/results.json >baseline.json
run 1 "${adaptive[@]}" --adapt=400 --baseline=baseline.json
holds 'any(.changes[]; .key == "l2" and .status == "worse")'

echo '{"schema": 1, "runs": []}' >baseline.json
refused "no runs and no checks" "${cases[@]}" --baseline=baseline.json
echo '{"schema": 1, "ru' >baseline.json
refused "baseline.json" "${cases[@]}" --baseline=baseline.json
