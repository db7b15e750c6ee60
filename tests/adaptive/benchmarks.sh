#!/usr/bin/env bash
# The layer benchmarks, through the command line and on small meshes.
# shellcheck disable=SC2016 # the variables in quotes are those of jq
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need jq

solve() { expect "$1" --jobs=1 --no-report --format=json "${@:2}"; }

solve 0 --problem=hemker --plugin=muas,smuas --adapt=3000
holds '[.runs[] | .min >= -1e-9 and .max <= 1 + 1e-9 and .adaptive] | length > 10 and all'
holds '[.runs[] | select(.plugin == "muas")] | last | .dofs >= 3000 and .dofs < 3100'
holds '[.runs[] | select(.plugin == "muas").quantities.layer_width | numbers] | last < first / 2'
holds '.runs | last | .reference.layer_width == 0.0723 and (.profiles.x_four.u | length > 10)'

# Undamped steps cycle for these two.
solve 0 --problem=hemker --plugin=bbk,bjk --adapt=1000
holds '[.runs[] | .converged and .min >= -1e-9 and .max <= 1 + 1e-9] | all'

# The reference belongs to one eps, and a level that u never reaches gives no width.
solve 0 --problem=hemker --plugin=muas --refine=1 --set=eps=10
holds '.runs[0] | .reference.layer_width == null and .quantities.layer_width == null'

solve 0 --problem=boundary-layer --plugin=smuas --ne=4 --adapt=12000
holds '.runs | last.quantities.effectivity | . > 11 and . < 13'
holds '[.runs[] | select(.dofs > 3000)] | (last.dofs / first.dofs) as $growth |
    first.errors.l2 / last.errors.l2 > 0.9 * $growth and
    first.errors.h1 / last.errors.h1 > 0.9 * ($growth | sqrt)'

solve 0 --problem=burgers --plugin=muas --adapt=2000
holds '[.runs[] | .min >= 0.5 - 1e-9 and .max <= 0.75 + 1e-9] | all'
holds '.runs | last | .quantities.layer_width / .reference.layer_width - 1 | fabs < 0.1'

solve 0 --problem=rotating-profile --plugin=smuas --ne=32,128
holds '.runs as [$coarse, $fine] | $fine.reference | length == 6 and (to_entries | all(
    (($fine.quantities[.key] - .value) | fabs) < (($coarse.quantities[.key] - .value) | fabs)))'

solve 0 --problem=regimes --plugin=muas --ne=16
holds '.runs[0] | (.profiles | length == 4) and .quantities.undershoot < 1e-9'

solve 0 --problem=reaction --plugin=kuzmin --ne=20
holds '.runs[0].quantities.overshoot - 0.13 | fabs < 0.01'

solve 0 --problem=lshape --plugin=muas --ne=8 --estimate
holds '.runs[0].quantities | .eta > .eta3 and .eta3 > 0 and .effectivity == null'

solve 2 --problem=example1 --mesh=quad --plugin=muas --adapt=100
has stderr 'mesh of triangles'

# A user's own curve: the square's top bulges to y = 1.25, where the quantity is taken.
cat >bulge.ini <<'END'
[equation]
diffusion = 1
exact = x^2 + y^2
[boundary top]
curve = y - 1 - x * (1 - x)
[quantity apex]
kind = value
at = 0.5, 1.25
END
solve 0 --problem=bulge.ini --mesh=grid2 --ne=1 --plugin=galerkin --adapt=200
holds '.runs | first.quantities.apex == null and (last.quantities.apex - 1.8125 | fabs < 1e-9)'

# The suites' gates pass a limiter, and fail Galerkin's method once the DMP is demanded of it.
solve 0 --suite=hemker --plugin=muas --study=adaptive --adapt=500
holds '[.checks[] | select(.name == "limit").status] == ["skip"]'
holds 'any(.tables[]; .kind == "ranking")'
solve 1 --suite=hemker --plugin=galerkin --study=adaptive --adapt=500 --require=dmp
holds 'any(.checks[]; .name == "bounds" and .status == "fail")'
solve 0 --suite=lshape --plugin=muas --max-ne=16 --adapt=300
solve 0 --suite=layers --plugin=muas --max-ne=16
solve 0 --suite=adaptive --plugin=muas --adapt=200
holds 'any(.runs[]; .reference.effectivity == 12)'
solve 1 --suite=adaptive --plugin=galerkin --study=burgers --adapt=200 --require=dmp
holds 'any(.checks[]; .name == "bounds" and .status == "fail")'
