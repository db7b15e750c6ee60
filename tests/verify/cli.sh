#!/usr/bin/env bash
# --check, --require and --replay from the command line, and the suites that build on them.
# shellcheck source=tests/support/cli.sh
source "$AFC_SOURCE/tests/support/cli.sh"
need jq

statuses() { jq -r "[.checks[] | select(.name == \"$1\") | .status] | unique | join(\" \")" stdout; }

expect 1 --check --plugin=low-order --require=dmp,linearity,order --format=json --jobs=1 --no-report
[ "$(statuses dmp) $(statuses linearity) $(statuses order)" = "pass fail fail" ] ||
    fail "low-order must keep the DMP, and fail linearity and order"
lacks stderr warning

# The recorded command alone repeats a failure, with the same numbers.
jq '[.checks[] | select(.name == "linearity")][0]' stdout >check.json
holds '.counterexample | has("node") and (.cells | length) <= 24 and (has("text") | not)' check.json
mapfile -t command < <(jq -r '.command[1:][]' check.json)
expect 1 "${command[@]}" --format=json --no-report
holds "[.checks[].counterexample.flux] == [$(jq .counterexample.flux check.json)]"

# The file knows its plugin, and another plugin can be tried on it.
file=afcbench-out/$(jq -r .counterexample.file check.json)
expect 1 --replay="$file" --out=again --no-report
has stdout "in place of 0"
expect 0 --replay="$file" --plugin=smuas --out=again --no-report
expect 2 --replay=check.json
has stderr "no counterexample"

# The suites are whole, and the gates of the release suite can fail.
expect 0 --suite=properties --study=reaction --plugin=kuzmin,muas --format=json --out=table --no-report
holds '[.checks[] | select(.name == "dmp") | [.plugin, .status]] == [["kuzmin", "xfail"], ["muas", "pass"]]'
expect 1 --suite=release --study=layers --ne=8 --plugin=galerkin --require=dmp --out=release --no-report
expect 0 --suite=release --study=layers --ne=8 --plugin=low-order --require=dmp --out=release --no-report

# A release must show something, and a flux limiter has benchmarks of its own.
silent=$AFC_BUILD/tests/verify/faulty/evasive.so:fault=silent
expect 1 --suite=release --study=layers --ne=4 --plugin="$silent" --out=release --no-report
has stdout "claims nothing"
expect 0 --suite=release --study=layers --ne=4 --plugin="$silent" --require=dmp --out=release --no-report
expect 1 --suite=release --study=transport --ne=8 --format=json --out=release --no-report \
    --plugin="fct,$AFC_BUILD/tests/transient/.libs/faulty.so:fault=late:scheme=linearised"
[ "$(jq -c '[.checks[] | select(.name == "bounds") | .status]' stdout)" = '["pass","fail"]' ] ||
    fail "only the limiter that goes slack after t = 1 must fail"

# A loose tolerance certifies no first guess, and changes no verdict on the order.
expect 1 --problem=skew-step --plugin=galerkin --ne=16 --tol=1 --require=dmp --format=json --no-report
holds '.runs[0] | .iterations == 0 and .max < 1.0001 and .properties.dmp.finding == "violated"'
expect 0 --problem=example1 --plugin=smuas --ne=32,64 --tol=1 --require=order --no-report

# Orders and entropy are studies, which follow the claims' conditions and the plugin's cells.
faulty=$AFC_BUILD/tests/verify/faulty
expect 1 --check --study=order,other-conditions --plugin="$faulty/evasive.so:fault=no-reaction" \
    --format=json --no-report
holds '[.checks[] | select(.status == "fail") | [.name, .scope]] == [["order", "where claimed"]]'
expect 1 --check --study=other-conditions-in-space --plugin="$faulty/bricks-only.so" --no-report
has stdout hex
expect 1 --suite=orders --study="ramp in space" --plugin="$faulty/bricks-only.so" --no-report
has stdout hex
local=$AFC_BUILD/tests/verify/local
loses() { # STUDY PLUGIN WHERE: it fails with its fault there, and passes without it
    expect 1 --suite=orders --study="$1" --plugin="$local/$2:where={nowhere,$3}" --format=json --no-report
    holds "[.checks[] | select(.status == \"fail\") | .plugin_label | endswith(\"$3\")] == [true]"
}
loses "walls on a line" operator.so neumann
loses "seam on a line" operator.so seam
loses "ramp on a line" operator.so lines
loses "ramp in space" factors.so:fault=diffusive tetrahedra
loses "ramp on a line" operator.so backflow
loses "ramp on irregular meshes" operator.so mixed
loses "front on a line" flux.so:fault=half-fixed law
loses "front along y" flux.so:fault=unfixed law-y
in_time=$AFC_BUILD/tests/transient/.libs/faulty.so
expect 1 --suite=orders --study=wave,steps --plugin="$in_time:fault={none,timid,lagging}" \
    --format=json --no-report
holds '[.checks[] | select(.status == "fail") | .plugin_label + " " + .scope] | . -
    ["faulty:fault=lagging in space"] | sort == ["faulty:fault=lagging in time", "faulty:fault=timid in space"]'
expect 1 --suite=orders --study=riemann --plugin=mcl,mcl:entropy=no --require=entropy --format=json --no-report
holds '[.checks[] | select(.status == "fail") | [.plugin_label, .scope]] == [["mcl:entropy=no", "non-convex fluxes"]]'
expect 1 --check --study=properties --plugin=galerkin --require=entropy --no-report
has stdout "could not be tested: convergence to the entropy"
lacks stdout "Fails on"

# A solve that stalls is named, and the others decide, if they are enough.
stalls() {
    printf '[study]\nproblems = skew-step\nplugins = smuas\nmeshes = %s\nne = 2\nunconverged = undecided
[study hard]\nproblems = skew-step\nplugins = smuas\nmeshes = %s\nne = 16\nunconverged = undecided
max-iterations = 2\n[gate]\nproperty = dmp\nclaim = dmp\nsummary = yes\n' "$2" "$3" >stalls.ini
    expect "$1" --suite=stalls.ini --no-report "${@:4}"
}
stalls 0 grid1,grid4,grid6,grid7 grid1
has stdout "undecided: hard: skew-step, grid1, smuas, ne = 16 (not converged)"
stalls 1 grid1,grid4,grid6,grid7 grid1 --require=convergence
stalls 1 grid1,grid4,grid6,grid7 grid1,grid4
has stdout "only 4 of 6 series could be judged"

# The table of claims against settings has no gap, unless the plugin declines a setting.
expect 0 --check --study=properties --plugin="$faulty/evasive.so:fault=shy" --format=json --no-report
holds '.plugins[0].coverage.continuity | .triangles == "holds" and .sinks == "open" and (has("lines") | not)'
holds '[.plugins[0].coverage.continuity[] | select(. == "open")] | length == 1'
holds '.verdict | .reserved and (.headline | contains("not judged: continuity with sinks"))'
expect 0 --report=afcbench-out --figures=none --details
grep -Eq '^sinks .*open' stdout || fail "the table of settings does not show the gap"

# SMUAS reproduces a linear solution along insulated walls.
printf '[equation]\ndiffusion = 1e-8\nconvection = 1, 0\nexact = x\n[boundary bottom, top]\nneumann = 0\n' >walls.ini
expect 0 --problem=walls.ini --mesh=grid1,grid5 --ne=16 --plugin=smuas,smuas:neumann=reflect --format=json --no-report
holds '[.runs[] | .errors.max < 1e-7] == [true, false, true, false]'

# A limiter in Python is the same as its port to C with the same options, and else it is not.
if [ -e "$AFC_BUILD/uninstalled/plugins/python/bridge.so" ]; then
    expect 1 --check --study=properties --plugin=low-order --same-as="$AFC_SOURCE/plugins/muas/muas.py" \
        --format=json --no-report
    file=afcbench-out/$(jq -r '.checks[] | select(.name == "same") | .counterexample.file' stdout)
    expect 2 --replay="$file" --out=again --no-report
    has stderr "--same-as"
    expect 0 --replay="$file" --plugin=muas --same-as="$AFC_SOURCE/plugins/muas/muas.py" --out=again --no-report
fi
