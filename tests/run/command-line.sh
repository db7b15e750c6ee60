#!/usr/bin/env bash
# Flags, messages, exit statuses and the records of a plain run.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

expect 0 --version
has stdout "afcbench 1."
expect 0 --problem=example1 --help
has stdout "Exit status"
expect 0 --list
for name in knobloch2023 example1 grid5 shift=0.1 smuas weights=; do has stdout "$name"; done
expect 0 --list --format=json
holds 'any(.plugins[]; .name == "smuas") and all(.[][]; .summary | test("\\.ini:") | not)'

small=(--problem=example1 --plugin=smuas --ne=4)
refused "say what to do"
refused "did you mean '--suite'" --siute=grids
refused "did you mean 'grids'" --suite=girds
refused "did you mean 'example1'" --problem=exmaple1 --plugin=smuas
refused "did you mean 'kershaw'" "${small[@]}" --mesh=kershav
refused "did you mean 'kuzmin'" "${small[@]}" --plugin=kusmin
refused "did you mean 'weights'" "${small[@]}" --plugin=smuas:weight=unit
refused "did you mean 'newton'" "${small[@]}" --solver=newtn
refused "did you mean 'eps'" "${small[@]}" --set=esp=1
refused "did you mean 'linearity'" "${small[@]}" --require=linear
refused "did you mean 'table1'" --suite=knobloch2023 --study=tabel1
refused "decimal comma" "${small[@]}" --set=eps=0,5
refused "is not a flag" "${small[@]}" 8
refused "needs a value" "${small[@]}" --tol
refused "must be positive" "${small[@]}" --tol=0
refused "takes no value" "${small[@]}" --vtu=no
refused "does not go with" "${small[@]}" --suite=grids
refused "does not go with" --suite=grids --mesh=grid1
refused "name the plugins" --problem=example1
refused "not both" "${small[@]}" --ne=8 --refine=0,1
refused "has no ne" --problem=hemker --plugin=smuas --ne=8
refused "is a pipe" --problem=<(echo) --plugin=smuas
refused "is steady" "${small[@]}" --dt=0.1
refused "leaves no level" --suite=grids --max-ne=2
refused "sized by --adapt" --suite=grids --adapt=100
refused "does not support quadrilaterals" --problem=example1 --mesh=quad --plugin="$UNRULY"
refused "cannot write nowhere/junit.xml" "${small[@]}" --junit=nowhere/junit.xml
refused "results.json" --report=nowhere
expect 2 "${small[@]}" --ne=1000000
[ ! -e afcbench-out/results.json ] || fail "bad input left results"

run 0 --problem example1 --mesh=grid4 --plugin=kuzmin,smuas:weights=unit --ne=16,8 --set=eps=1e-8
cmp stdout afcbench-out/results.json || fail "the JSON differs from results.json"
holds '.schema == 1 and (.program | .version and .flags and .processor) and all(.plugins[]; .checksum)'
holds '[.runs[] | [.plugin, .ne, .dofs, .cells]] ==
       [["kuzmin", 8, 81, 128], ["kuzmin", 16, 289, 512], ["smuas", 8, 81, 128], ["smuas", 16, 289, 512]]'
holds '.runs[3] | .options.weights == "unit" and .parameters.eps == "1e-8" and .converged'
holds '(.runs[0] | has("orders") | not) and (.runs[1].orders.l2 - 1.65 | fabs < 0.005)'

# A run's command repeats it.
error=$(jq '.runs[3].errors.l2' stdout)
mapfile -t command < <(jq -r '.runs[3].command[1:][]' stdout)
run 0 "${command[@]}"
holds "[.runs[].errors.l2] == [$error]"

# Orders use the real ratio of the mesh widths, and refinement gives the same meshes as ne.
run 0 --problem=example1 --set=eps=1 --plugin=galerkin --ne=16,24
holds '.runs[1].orders.l2 - 2 | fabs < 0.05'
error=$(jq '.runs[0].errors.l2' stdout)
run 0 --problem=example1 --set=eps=1 --plugin=galerkin --ne=4 --refine=0,2 --vtu --matrix-market
holds ".runs[1] | .refine == 2 and (.errors.l2 / $error - 1 | fabs < 1e-9)"
for kind in vtu matrix rhs diffusion nodes; do
    [ -s "afcbench-out/$(jq -r ".runs[1].files.$kind" stdout)" ] || fail "there is no $kind file"
done

run 0 --problem=example2 --plugin=smuas --ne=4,8
holds '.runs[1] | (.exact | index("h1")) and (has("orders") | not)'
run 0 --problem=example4 --plugin=low-order --ne=4
holds '.runs[0] | has("errors") | not'

run 1 --problem=example1 --plugin=smuas --ne=8,16 --max-iterations=3
holds 'all(.runs[]; .converged == false and .status == "unconverged" and (has("orders") | not))'
has stderr "did not converge"
expect 1 --problem=example1 --plugin=smuas --ne=8 --max-iterations=3 --no-report
has stdout "not converged"

expect 0 "${small[@]}" --format=csv --no-report --junit=junit.xml
[ "$(wc -l <stdout)" = 2 ] || fail "the CSV is not a header and a row"
has junit.xml "<testcase"

status=0
"$AFCBENCH" "${small[@]}" --no-report >/dev/full 2>stderr || status=$?
[ $status = 3 ] || fail "a full standard output gave $status"

# Files cannot grow: the results are still printed.
status=0
(ulimit -f 1 && exec "$AFCBENCH" "${small[@]}" --no-report --format=json --out=full) 2>stderr |
    cat >stdout || status=$?
[ $status = 3 ] || fail "a full disk gave $status"
holds '.runs[0].converged'
has stderr "cannot write"

mkdir mine
echo precious >mine/results.json
refused results.json "${small[@]}" --out=mine
has mine/results.json precious

if command -v script >/dev/null; then
    TERM=xterm script -qec "'$AFCBENCH' ${small[*]} --no-report" /dev/null >terminal </dev/null
    has terminal "0 of 1 cases"
fi
