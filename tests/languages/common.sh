# shellcheck shell=bash
# shellcheck source=tests/support/cli.sh
source "$AFC_SOURCE/tests/support/cli.sh"
need jq
unset MAKEFLAGS PKG_CONFIG_PATH VIRTUAL_ENV PYTHONPATH

steady=(--problem=example1 --mesh=grid4 --ne=8 --format=json --no-report --jobs=1)
in_time=(--problem=rotation --mesh=quad --ne=16 --end-time=0.2 --format=json --no-report --jobs=1)

need_python() { [ -n "${PYTHON:-}" ] || skip "afcbench was built without Python"; }

# same_errors PLUGIN BUNDLED ARGUMENT...: the two differ by no more than the solver's tolerance.
same_errors() {
    expect 0 --plugin="$1,$2" "${@:3}"
    holds '(.runs | length == 2 and all(.converged)) and (.runs[0].errors.l2 / .runs[1].errors.l2 - 1 | fabs < 1e-7)'
}

# templates_agree EDGE_DIFFUSION FLUX_LIMITER
templates_agree() {
    same_errors "$1" muas "${steady[@]}"
    same_errors "$2" fct "${in_time[@]}"
    same_errors "$2:scheme=iterative" fct:scheme=iterative "${in_time[@]}" --end-time=0.05
}
