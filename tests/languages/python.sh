#!/usr/bin/env bash
# Limiters in Python: the templates, the arrays, the declarations, and how a mistake is reported.
# shellcheck source=tests/languages/common.sh
source "$AFC_SOURCE/tests/languages/common.sh"
need_python

expect 0 --new-plugin='a b/mine' --language=python
has stdout "--plugin='a b/mine/mine.py'"
expect 0 --new-plugin=flux --language=python --kind=flux-limiter
templates_agree 'a b/mine/mine.py' flux/flux.py
[ "$(ls -A flux)" = flux.py ] || fail "flux/ holds more than flux.py"
expect 2 --new-plugin=cellwise --language=python --kind=operator
has stderr 'cannot be written in python'

# Its assertions hold, what it prints goes to the log, and its declarations arrive.
cp "$AFC_SOURCE/tests/languages/probe.py" .
same_errors probe.py:mu=2.5:power=3:weights=linear:smooth=no low-order "${steady[@]}"
has stderr 'printed by the probe'
has probe.log 'written by the probe'
holds '.plugins[0] | .summary == "a probe" and ([.claims[].property] == ["dmp", "upwind"])'
holds '.plugins[0].claims[0].conditions | length == 2'
expect 2 --plugin=probe.py:mu=11 "${steady[@]}"
has stderr 'mu must be at most 10'
expect 2 --plugin=probe.py --problem=cube --mesh=tet --ne=2
has stderr 'does not support tetrahedra'

# An edge flux, on a conservation law and on a periodic line; and a solution other than the unknown.
cp "$AFC_SOURCE/tests/languages/viscosity.py" .
for problem in burgers-2d periodic-wave; do
    same_errors viscosity.py low-order --problem=$problem --ne=8 --format=json --no-report --jobs=1
done
printf '%s\n' 'from viscosity import edge_flux' 'def solution(graph, u): return u / 2' >halved.py
expect 0 --plugin=halved.py,low-order "${steady[@]}"
holds '.runs[0].max / .runs[1].max - 0.5 | fabs < 1e-7'

# refused STATUS MESSAGE LINE...: the script of those lines ends a run so.
refused() {
    printf '%s\n' "${@:3}" >bad.py
    expect "$1" --plugin=bad.py "${steady[@]}"
    cat stdout stderr >both
    has both "$2"
}
limiter='def edge_diffusion(graph, u):'
refused 2 'bad.py:2: SyntaxError' "$limiter" '    return 1 +'
refused 2 'bad.py:1: afcbench calls this function as edge_diffusion(graph, u)' 'def edge_diffusion(u): pass'
refused 2 'bad.py: not a plugin: it defines none' 'def limiter(graph, u): pass'
refused 2 "bad.py:2: unknown condition 'no_reactoin'; did you mean 'no_reaction'" \
    "$limiter pass" 'claims = ["dmp if no_reactoin"]'
refused 1 'bad.py:3: edge_diffusion returned an array of shape (81,)' "$limiter" '    b = -u' '    return b'
refused 1 'they must be equal' "$limiter" '    return -abs(graph.a.ij)'
refused 1 'bad.py:2: ValueError: assignment destination is read-only' "$limiter" '    u[0] = 1'
refused 1 "bad.py:2: LookupError: 'mass' is not among the file's needs" "$limiter" '    graph.matrix("mass")'
refused 1 'bad.py:2: SystemExit' "$limiter" '    raise SystemExit(0)'
refused 1 'only on Sundays' 'import afcbench' "$limiter pass" \
    'def update(graph): raise afcbench.Declined("only on Sundays")'

# The place is the innermost in the user's code, and the other cases go on.
printf '%s\n' 'import numpy' 'def invert(u):' '    return numpy.linalg.inv(u)' >helper.py
printf '%s\n' 'import helper' "$limiter" '    return graph.d if len(u) < 50 else helper.invert(u)' >bad.py
expect 1 --plugin=bad.py "${steady[@]}" --ne=4
holds '[.runs[] | select(.converged) | .ne] == [4]'
holds '[.runs[].failure // empty] | length == 1 and (.[0] | test("helper.py:3: LinAlgError.*bad.py:3"))'
