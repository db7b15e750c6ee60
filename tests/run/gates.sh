#!/usr/bin/env bash
# Every kind of gate passes when it should, and fails when it should.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

# gate STATUS KEYS [ARGUMENT...]: a suite of low-order and galerkin on ne = 4, 8, 16 with this gate.
gate() {
    printf '[study s]\nproblems = example1\nplugins = low-order, galerkin\nne = 4, 8, 16\n%b\n' \
        "${study:-set.eps = 1e-3}\n[gate g]\n$2" >suite.ini
    run "$1" --suite=suite.ini "${@:3}"
}

gate 1 'order = l2 >= 1.5'
statuses order "fail pass"
gate 0 'order = l2 >= 1.5\nplugins = gal*'
statuses order pass
gate 1 'order = l2 <= 1.5\nlevels = fit'
statuses order "pass fail"
gate 0 'order = l2 >= 1.5\nclaim = order'
statuses order "xfail pass"
gate 1 'order = l2 >= 1.5\nclaim = order' --require=order
statuses order "fail pass"
gate 1 'order = l2 >= 1.5\nexpect = violation'
statuses order "xfail fail"
gate 0 'order = l2 >= 1.5\nseries = any'
statuses order pass
gate 1 'order = l2 >= 5\nseries = any'
statuses order fail
study='set.eps = 1e-8, 1' gate 0 'order = l2 >= 1.5\nclaim = order\nsummary = yes' --plugin=low-order
statuses order xfail
holds '.checks[0] | .scope == "g" and (has("series") | not)'

gate 1 'limit = l2 <= 0.05\nlevels = last'
statuses limit "fail pass"
gate 1 'limit = l2 <= 0.05'
statuses limit "fail fail"
gate 1 'bounds = -0.6, 0.6'
statuses bounds "pass fail"
gate 0 'bounds = -0.6, 0.6\ntolerance = 10'
statuses bounds "pass pass"

# What is missing, short or unconverged never passes, and nothing excuses it.
gate 1 'limit = width <= 1\nexpect = violation'
statuses limit "fail fail"
gate 1 'order = l2 >= 0\nclaim = order' --ne=8
statuses order "fail fail"
has stdout "too few levels"
gate 1 'limit = l2 <= 100' --plugin=smuas --max-iterations=2
statuses limit fail
gate 1 'limit = l2 <= 100' --plugin="$UNRULY:fault=nan"
statuses limit fail
gate 1 'order = l2 >= 0\nif-short = skip' --ne=8
statuses order "skip skip"
statuses coverage fail
gate 1 'order = l2 >= 0\nplugins = galerkin' --plugin=low-order
statuses order skip
statuses coverage fail
gate 1 'order = l2 <= 5' --require=order
statuses order "pass pass fail fail"
has stdout "no check of this run tested it"
study='unconverged = report' gate 0 'limit = l2 <= 100' --plugin=smuas,low-order --max-iterations=2
statuses limit "skip pass"
study='unconverged = report' gate 1 'order = l2 >= 0\nclaim = order' --plugin=smuas --max-iterations=2
statuses order fail
study='meshes = quad' gate 1 'limit = l2 <= 100' --plugin="$UNRULY,low-order"
statuses limit "skip pass"
statuses coverage fail

printf '[study]\nproblems = example2\nplugins = smuas\nne = 4, 8\n[gate]\norder = h1 >= 1\n' >exact.ini
run 0 --suite=exact.ini
holds '.checks[0] | .status == "pass" and (.detail | contains("exact"))'

printf '[study]\nproblems = reaction\nplugins = galerkin, low-order\nne = 8\n' >dmp.ini
run 0 --suite=dmp.ini
statuses dmp ""
run 1 --suite=dmp.ini --require=dmp
statuses dmp "fail pass"
run 1 --suite=dmp.ini --plugin="$UNRULY:fault=galerkin"
statuses dmp fail
printf '[gate]\nproperty = dmp\n' >>dmp.ini
run 1 --suite=dmp.ini
statuses dmp "fail pass"
run 0 --problem=reaction --plugin=galerkin --ne=8
statuses dmp xfail
run 1 --problem=example1 --plugin=low-order --ne=8,16 --require=order
statuses order fail

reference() { printf 'source,plugin,ne,l2\nA paper,kuzmin,16,%s\n' "$1" >values.csv; }
printf '[study]\nproblems = example1\nplugins = kuzmin\nne = 16\n' >reference.ini
printf '[gate]\nreference = values.csv\ntolerance = 0.1%%\n' >>reference.ini
reference 1.934e-2
run 0 --suite=reference.ini
statuses reference pass
holds '.runs[0] | .reference.l2 == 0.01934 and .reference_source == "A paper"'
reference 1.938e-2
run 1 --suite=reference.ini --junit=junit.xml
statuses reference fail
has junit.xml "<failure"
mapfile -t command < <(jq -r '.checks[0].command[1:][]' stdout)
run 1 "${command[@]}"
statuses reference fail
run 1 --suite=reference.ini --ne=8
statuses coverage fail

# A pass needs evidence: a gate that cannot apply, or that measures something else, is none.
gate 1 'limit = l2 <= 100\n[gate h]\nproperty = positivity'
statuses coverage fail
has stdout "the gate cannot apply"
gate 1 'limit = l2 <= 100\nclaim = linearity' --require=linearity
statuses linearity "fail fail"
gate 1 'order = l2 >= 0\nclaim = order' --require=order
statuses order "pass pass fail fail"
printf '[study]\nproblems = rotation\nplugins = low-order\nne = 4\nend-time = 4\ndt = 1e-1, 2, 4\n' >steps.ini
printf '[gate]\nproperty = bounds\nclaim = bounds\n' >>steps.ini
run 1 --suite=steps.ini
statuses bounds "pass skip skip fail"
holds '.checks[-1].trials == {judged: 1, declined: 0, undecided: 2}'
run 0 --suite=steps.ini --dt=0.1,0.05,4

# A solve that does not finish is reported as that, and not as a violation.
run 1 --problem=skew-step --plugin=smuas --ne=8 --max-iterations=2 --require=dmp
statuses dmp ""
statuses convergence fail
