#!/usr/bin/env bash
# The DOLFINx example has the optimal orders.
# shellcheck source=tests/formats/common.sh
. "$AFC_SOURCE/tests/formats/common.sh"
need_modules dolfinx
if command -v dpkg-query >/dev/null; then
    version=$(dpkg-query -W -f '${Version}' python3-dolfinx 2>/dev/null || true)
fi
[[ ${version-} == *0.5.* ]] || skip "the example is for Debian's DOLFINx 0.5"

expect 0 --problem=example1 --export=ufl
mv stdout problem.py
cp "$AFC_SOURCE/examples/dolfinx_supg.py" .
run 0 --problem=example1 --ne=8,16 --label=supg --require=order --jobs=1 \
    --command="$python dolfinx_supg.py problem.py {ne} {solution}.pvd"
holds '.runs[1] | .plugin == "supg" and .dofs == 289 and .orders.l2 > 1.9'
