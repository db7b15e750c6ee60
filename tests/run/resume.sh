#!/usr/bin/env bash
# A run that is killed keeps its finished cases, frees its folder and leaves no worker.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

cp "$UNRULY" plugin.so
cp "$AFC_SOURCE/suites/problems/example1.ini" problem.ini
chmod u+w problem.ini
cases=(--problem=problem.ini "--plugin=low-order,./plugin.so:fault=hang" --ne=4)

stored() { compgen -G 'afcbench-out/cases/*.json' >/dev/null; }
gone() { [ ! -e "/proc/$1" ] || grep -q '^State:.Z' "/proc/$1/status"; }

for signal in TERM KILL; do
    rm -rf afcbench-out pid
    UNRULY_PID=pid "$AFCBENCH" "${cases[@]}" --jobs=2 --no-report >/dev/null 2>interrupted &
    program=$!
    eventually test -s pid
    eventually stored
    if [ $signal = TERM ]; then
        refused "another run is using" --problem=example1 --plugin=low-order --ne=4
    fi
    kill -$signal $program
    if wait $program; then fail "a killed run succeeded"; fi
    eventually gone "$(cat pid)"
    [ $signal = KILL ] || has interrupted "--resume"
    run 0 "${cases[@]}" --resume
    has stderr "1 of 2 cases are done"
done

# A plugin that is rebuilt under a run is noticed.
rm pid
cp plugin.so rebuilt.so
UNRULY_PID=pid "$AFCBENCH" --problem=example1 --ne=4 --plugin=./rebuilt.so:fault=hang --no-report \
    --out=rebuilt >/dev/null 2>warned &
program=$!
eventually test -s pid
echo >>rebuilt.so
kill "$(cat pid)"
if wait $program; then fail "a run without its worker succeeded"; fi
has warned "changed during the run"

# resumes COUNT ARGUMENT...
resumes() {
    run 0 "${cases[@]}" --resume "${@:2}"
    has stderr "$1 cases are done"
}
before=$(jq -c .runs stdout)
resumes "2 of 2"
holds ".runs == $before"
resumes "2 of 4" --ne=8
resumes "0 of 2" --tol=1e-9
resumes "0 of 2" --set=eps=1
resumes "2 of 2"
echo >>plugin.so
resumes "1 of 2"
echo "; edited" >>problem.ini
resumes "0 of 2"
resumes "0 of 2" --vtu
rm afcbench-out/vtu/*low-order*
resumes "1 of 2" --vtu

sed -i 's/"iterations":[0-9]*/"iterations":777/' afcbench-out/cases/*.json
resumes "0 of 2"
lacks stdout '"iterations": 777'

rm -r afcbench-out
resumes "0 of 2"
mkdir other
cp "$AFCBENCH" other/afcbench
ln -s "$AFC_BUILD/uninstalled" other/uninstalled
AFCBENCH=other/afcbench resumes "2 of 2"
echo >>other/afcbench
AFCBENCH=other/afcbench resumes "0 of 2"
