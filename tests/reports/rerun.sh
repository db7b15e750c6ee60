# shellcheck shell=bash
# A second run into a folder removes nothing, and nothing of the first passes for its own.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

quick=(--plugin=low-order "--ne=4,8" --jobs=1 --junit=junit.xml --out=out)
expect 0 --problem=example1 "${quick[@]}"
find out -type f | sort >first
cp out/tables/example1-grid1-convergence.tex table
expect 0 --problem=example5 "${quick[@]}" --figures=none
find out -type f | sort | comm -13 - first >removed
[ ! -s removed ] || fail "the second run removed $(cat removed)"
cmp table out/tables/example1-grid1-convergence.tex
for file in index.html report.tex summary.md results.csv; do lacks out/$file example1; done

# Bad usage leaves the results alone.
expect 2 --problem=example5 --plugin=nothing --out=out
holds '.verdict.status == "pass"' out/results.json

for signal in TERM KILL; do
    expect 0 --problem=example5 "${quick[@]}" --figures=none
    [ ! -e out/earlier-results.json ] || fail "the earlier results outlive the new ones"
    rm -f pid
    UNRULY_PID=pid "$AFCBENCH" --problem=example1 --plugin="$UNRULY:fault=hang" --ne=4 \
        --junit=junit.xml --out=out >/dev/null 2>&1 &
    program=$!
    eventually test -s pid
    kill -$signal $program
    if wait $program; then fail "a killed run succeeded"; fi
    [ ! -e out/results.json ] || fail "the earlier results.json passes for this run's"
    holds '.runs[0].problem == "example5"' out/earlier-results.json
    for file in out/index.html out/summary.md junit.xml; do
        has $file 'has not finished'
        lacks $file PASS
    done
    has junit.xml '<failure'
    lacks out/results.csv example5
done

expect 0 --problem=example1 "${quick[@]}" --no-report
has out/index.html --no-report
has out/results.csv example1

# Where both outputs go to one place, a failure is told once.
"$AFCBENCH" --problem=hemker --plugin=galerkin --refine=0 --require=dmp --no-report >both 2>&1 || true
[ "$(grep -c 'global DMP is violated' both)" = 1 ] || fail "the failure is not told once"
