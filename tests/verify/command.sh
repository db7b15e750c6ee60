#!/usr/bin/env bash
# --check and --replay on a command, which is a finite volume code.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

export CC=${CC:-cc}
cp "$AFC_SOURCE/tests/verify/code/upwind.sh" .
$CC -O1 -c "$AFC_SOURCE/tests/verify/code/upwind.c"
code='./upwind.sh {problem.c} {mesh} {solution}.msh {dt} {steps}'

# Steps alone, on quadrilaterals. The nine grids are then not for it.
steps=(--check "--takes=quadrilaterals,no-triangles,neumann,time,no-steady" --require=bounds)
run 0 "${steps[@]}" --command="$code"
statuses bounds pass
holds '.plugins[0].coverage.bounds | .quadrilaterals == "holds" and .["Neumann boundaries"] == "holds"
    and (has("triangles") | not)'
run 1 "${steps[@]}" --command="$code lax"
statuses bounds fail

run 1 --check --command="$code lax" --ne=4,8 --require=dmp --label=mine
statuses linearity 'xfail xfail'
statuses invariance pass
holds '[.checks[] | select(.name == "order")][0].detail | contains("l2_cells")'
[ "$(find afcbench-out/commands -path '*mine*' -name log.txt | wc -l)" -le 200 ] || fail "too many runs"

# The recorded command repeats the failure. The file names no program, and the sound one passes.
jq '[.checks[] | select(.scope == "solved problems")][0]' stdout >check.json
holds '.status == "fail" and (.counterexample.cells | length) < 30' check.json
mapfile -t command < <(jq -r '.command[1:][]' check.json)
run 1 "${command[@]}"
holds "[.checks[].counterexample.excess] == [$(jq .counterexample.excess check.json)]"
file=afcbench-out/$(jq -r .counterexample.file check.json)
lacks "$file" upwind
run 0 --replay="$file" --command="$code" --out=again
refused 'name the program' --replay="$file" --out=again

# Values that are not finite keep no bounds.
cat >spoilt.sh <<'END'
./upwind.sh "$1" "$2" "$3.good" 0 0 && sed '/ElementData/,$s/ .*/ inf/' "$3.good" >"$3"
END
run 1 --replay="$file" --command='sh spoilt.sh {problem.c} {mesh} {solution}.msh' --out=again
holds '.checks[0] | .finding == "violated" and (.detail | contains("not finite"))'

# One that stops on some problems may do so just where it would leave its bounds.
cat >stopping.sh <<'END'
[ $(($(basename "$(dirname "$3")" | sed 's/^0*//') % $1)) != 0 ] || exit 1
shift && exec ./upwind.sh "$@"
END
stopping=(--check --study=properties "--takes=no-steady,time" --require=bounds --out=stopping)
run 0 "${stopping[@]}" --command="sh stopping.sh 8 ${code#* }"
has stopping/results.json "bounds in time (where it could be judged)"
run 1 "${stopping[@]}" --command="sh stopping.sh 3 ${code#* }"
holds '[.checks[] | select(.status == "fail") | .finding] == ["undecided"]'

# A command that cannot run is not tried for long, and nothing passes.
run 1 --check --study=properties --command='sh -c "echo no licence; exit 3" {mesh} {problem.ufl}' --out=broken
holds '[.checks[] | select(.status != "skip")] | length > 0 and all(.status == "fail" and (.detail | contains("no licence")))'
[ "$(find broken -name log.txt | wc -l)" -le 16 ] || fail "it was tried too often"
has broken/commands/external-dmp/001/problem_ufl.py 'def dirichlet_1(x)'

# It is not told afcbench's rank, and keeps the user's own settings.
PMI_RANK=0 OMPI_COMM_WORLD_RANK=0 OMPI_MCA_btl=self run 1 --problem=example1 --ne=2 --command=env --out=ranks
log=$(echo ranks/commands/*/log.txt)
has "$log" OMPI_MCA_btl=self
lacks "$log" _RANK=

refused 'needs {mesh}' --check --command='code {ne} {solution}.vtu'
refused "did you mean" --check --command="$code" --takes=neuman
refused 'another type of cell' --check --command="$code" --takes=no-triangles
refused 'is for --command' --check --plugin=smuas --takes=time
refused 'gives none' --check --command="$code" --same-as=smuas
