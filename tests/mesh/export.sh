# shellcheck shell=bash
# meshio reads the VTU files, and the Matrix Market files hold the equations that were solved.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"

python=/usr/bin/python3
"$python" -c 'import meshio' 2>/dev/null || python=python3
"$python" -c 'import meshio' 2>/dev/null || skip "meshio is not installed"

solve() { expect 0 --out="$1" "${@:2}" --vtu --matrix-market --no-report --jobs=1 --tol=1e-13; }

cat >plane.ini <<'END'
[equation]
diffusion = 1e-2
convection = -2, -1
reaction = 1
exact = sin(3 * x) * y^2
[boundary]
dirichlet = sin(3 * x) * y^2
END
solve grid --problem=plane.ini --mesh=grid4 --ne=6 --plugin=smuas
solve mixed --problem=plane.ini --mesh="$AFC_SOURCE/tests/fuzz/seeds/medit/plane.mesh" --refine=2 \
    --plugin=muas
solve tet --problem=cube --mesh=tet --ne=3 --plugin=kuzmin
solve hex --problem=cube --mesh=hex --ne=3 --plugin=bjk
solve wiggles --problem=skew-step --ne=8 --plugin=galerkin
"$python" "$AFC_SOURCE/tests/mesh/export.py"
