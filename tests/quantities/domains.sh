#!/usr/bin/env bash
# Quantities in one dimension, across a periodic seam, and with regions.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

near() { holds ".runs[0].quantities.$1 - ($2) | fabs < 1e-9"; }

cat >line.ini <<'END'
[equation]
diffusion = 1
exact = 2 * x
[quantity mid]
kind = value
at = 0.33
[quantity width]
kind = layer-width
from = 1
to = 0
levels = 1.5, 0.5
[quantity at_node]
kind = minimum
where = x == 0.1 + 0.2
END
run 0 --problem=line.ini --mesh=interval --ne=10 --plugin=galerkin
near mid 0.66
near width 0.5
near at_node 0.6
run 2 --problem=line.ini --mesh=grid1 --ne=10 --plugin=galerkin
has stderr "line.ini:6: the point has one coordinate"

cat >periodic.ini <<'END'
[equation]
diffusion = 1
exact = y
[region east]
where = x > 0.5
exact = y + 0
[boundary left, right]
periodic = yes
[quantity seam]
kind = value
at = 0.95, 0.4
[quantity right]
kind = maximum
where = x == 1 && y <= 0.5
[quantity error]
kind = nodal-error
END
run 0 --problem=periodic.ini --mesh=grid1 --ne=4 --plugin=galerkin
near seam 0.4
near right 0.5
near error 0
