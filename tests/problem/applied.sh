#!/usr/bin/env bash
# Transport problems as users write them, against values from closed forms.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need jq

# solve FLAG...: runs the problem file on standard input.
solve() {
    cat >p.ini
    expect 0 --problem=p.ini --jobs=1 --no-report --format=json "$@"
}

# near PATH VALUE TOLERANCE: in every run.
near() { holds "all(.runs[]; .status == \"ok\" and ($1 - $2 | fabs) < $3)"; }

limiters=kuzmin,bjk,muas,smuas,mc

# A unit source far thinner than the cells.
solve --mesh=grid1 --ne=32 --plugin=smuas <<'END'
[equation]
diffusion = 0.1
convection = 1.5, 0
reaction = 0.5
source = exp(-((x - 0.3)^2 + (y - 0.5)^2) / 2e-6) / (2e-6 * pi)
[boundary]
dirichlet = 0
[quantity downstream]
kind = value
at = 0.7, 0.5
END
near .quantities.downstream 0.939 0.005

# A triangle whose slanted side has round-off in its midpoints: u = sqrt(2) x.
cat >triangle.mesh <<'END'
MeshVersionFormatted 2 Dimension 2
Vertices 4  0 0 0  1 0 0  0.3 0.7000000000013 0  0 1 0
Triangles 2  1 2 3 0  1 3 4 0
End
END
solve --mesh=triangle.mesh --refine=0,1,2,3 --plugin=galerkin <<'END'
[equation]
diffusion = 1
[boundary]
where = x + y == 1
neumann = 1
[boundary]
where = x == 0
dirichlet = 0
[boundary]
neumann = 0
END
near .max 1.414214 1e-6

# Danckwerts' inlet in its three spellings.
for inlet in 'inflow = 1' 'robin = 3, 3' 'neumann = 3 * (1 - u)'; do
    solve --mesh=interval --ne=64 --plugin=$limiters <<END
[equation]
diffusion = 1
convection = 3, 0
reaction = 2
[boundary left]
$inlet
[boundary]
neumann = 0
[quantity inlet]
kind = value
at = 0
END
    near .quantities.inlet 0.84482 2e-5
done

# Two layers, with a group between them.
cat >two.msh <<'END'
$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
5
1 1 "in"
1 2 "out"
1 3 "membrane"
2 4 "clay"
2 5 "sand"
$EndPhysicalNames
$Nodes
6
1 0 0 0
2 0.5 0 0
3 1 0 0
4 1 0.5 0
5 0.5 0.5 0
6 0 0.5 0
$EndNodes
$Elements
5
1 1 2 1 1 6 1
2 1 2 2 2 3 4
3 1 2 3 3 2 5
4 3 2 4 1 1 2 5 6
5 3 2 5 2 2 3 4 5
$EndElements
END
layers() {
    printf '%s\n' "$@" '[boundary in]' 'dirichlet = 1' '[boundary out]' 'dirichlet = 0' \
        '[boundary]' 'neumann = 0' '[quantity mid]' 'kind = value' 'at = 0.5, 0.25' >layers.ini
    solve --mesh=two.msh --refine=0,2 --plugin=smuas <layers.ini
}
layers '[equation]' 'diffusion = 9' '[region clay]' 'diffusion = 1'
near .quantities.mid 0.1 1e-7
layers '[equation]' 'diffusion = 1' '[boundary membrane]' 'dirichlet = 5'
near .quantities.mid 5 1e-12
printf '%s\n' '[equation]' '[boundary membrane]' 'neumann = 1' >wall.ini
expect 2 --problem=wall.ini --mesh=two.msh --plugin=smuas --no-report
has stderr 'wall.ini:2: group 3 (membrane) is interior'

# Both reach that state in time, within the bounds of their data.
settling=('[time]' 'end = 1' 'dt = 0.02' 'theta = 1')
for case in '0.1|[region clay]|diffusion = 1' '5|[boundary membrane]|dirichlet = 5'; do
    IFS='|' read -r mid section entry <<<"$case"
    layers '[equation]' 'diffusion = 9' 'initial = 0' "$section" "$entry"
    printf '%s\n' "${settling[@]}" >>layers.ini
    solve --mesh=two.msh --refine=2 --plugin=fct,lpfl,$limiters --require=bounds <layers.ini
    near .quantities.mid "$mid" 1e-6
done

# The same layers, a velocity and initial values, from a file beside the problem.
mkdir data
cat >data/flow.vtk <<'END'
# vtk DataFile Version 2.0
flow
ASCII
DATASET UNSTRUCTURED_GRID
POINTS 6 double
0 0 0  0.5 0 0  1 0 0  1 0.5 0  0.5 0.5 0  0 0.5 0
CELLS 2 10
4 0 1 4 5  4 1 2 3 4
CELL_TYPES 2
9 9
CELL_DATA 2
SCALARS k double 1
LOOKUP_TABLE default
1 9
POINT_DATA 6
VECTORS velocity double
1 0 0  1 0.5 0  1 1 0  2 1 0  2 0.5 0  2 0 0
SCALARS c double 1
LOOKUP_TABLE default
0 0.5 1 1 0.5 0
END
layers '[equation]' 'diffusion = k' '[field k]' 'file = data/flow.vtk' 'array = k'
near .quantities.mid 0.1 1e-7
cat >data/moving.ini <<'END'
[field v]
file = flow.vtk
array = velocity
[field c]
file = flow.vtk
array = c
[equation]
diffusion = 1 + v_y
convection = v / 2
initial = c
source = 0.5 + y
exact = x + t
[time]
end = 0.1
dt = 0.05
END
expect 0 --problem=data/moving.ini --mesh=grid3:ymax=0.5 --ne=4 --plugin=galerkin --jobs=1 \
    --no-report --format=json
near .errors.max 0 1e-8
lacks stderr contradicts
expect 2 --problem=data/moving.ini --mesh=grid3 --ne=4 --plugin=galerkin --no-report
has stderr 'outside the mesh of its file'

# A wave returns through a seam, with its mass and within its bounds.
solve --mesh=grid1 --ne=16 --plugin=fct <<'END'
[equation]
convection = 1, 0
initial = 1 + sin(2 * pi * x)
[time]
end = 1
dt = 0.25 / ne
[boundary left, right]
periodic = yes
[quantity crest]
kind = value
at = 0.25, 0.5
[quantity seam]
kind = value
at = 0.99, 0.5
END
near .quantities.crest 2 0.2
near .quantities.seam 0.937 0.2
near .quantities.mass_defect 0 1e-13
holds '.runs[0] | .dofs == 16 * 17 and .properties.bounds.finding == "holds"'

printf '%s\n' '[equation]' 'reaction = 1' 'exact = x' '[boundary]' 'periodic = yes' >ramp.ini
solve --mesh=interval --ne=4 --plugin=galerkin <ramp.ini
has stderr 'exact is not periodic'

# A puff that starts later. Its peak is 1 / (4 pi D t).
solve --mesh=grid1 --ne=32 --plugin=fct <<'END'
[equation]
diffusion = 0.01
convection = 0.5, 0
source = 0
exact = exp(-((x - 0.2 - 0.5 * t)^2 + (y - 0.5)^2) / (0.04 * t)) / (0.04 * pi * t)
[time]
start = 0.2
end = 1
dt = 0.2 / ne
END
near .max 7.96 0.06

# A closed box gains what a point source gives.
solve --mesh=interval --ne=8 --plugin=fct,$limiters <<'END'
[equation]
diffusion = 10
initial = 0
[time]
end = 1
dt = 0.05
theta = 1
[point]
at = 0.3
rate = t < 0.52 ? 4 : 0
[boundary]
neumann = 0
END
near .min 2 1e-6

solve --mesh=grid1 --ne=8,16 --plugin=galerkin,smuas <<'END'
[equation]
diffusion = 1
exact = 3 + cos(pi * x) * cos(pi * y)
[boundary]
neumann = 0
END
holds '[.runs[] | select(.ne == 16) | .orders.l2 > 1.9] == [true, true]'

solve --mesh=grid1 --ne=64 --plugin=galerkin <<'END'
[equation]
diffusion = 1
reaction = 1e-9
source = 1e-9
[boundary]
neumann = 0
END
near .min 1 1e-6
near .max 1 1e-6

# Three layers in series, with the resistances 1 / 4k and 1 / 12k around the middle one.
solve --mesh=grid1 --ne=128 --plugin=galerkin <<'END'
[equation]
diffusion = x < 0.25 ? 1e-13 : x < 0.75 ? 1 : 3e-13
[boundary left]
dirichlet = 1
[boundary right]
dirichlet = 0
[boundary]
neumann = 0
[quantity mid]
kind = value
at = 0.5, 0.5
END
near .quantities.mid 0.25 1e-4

# Ogata and Banks' column in physical units.
cat >column.ini <<'END'
[parameters]
v = 1.5e-6
D = 1.1e-6
a = (x - v * t) / sqrt(4 * D * t)
[equation]
diffusion = D
convection = v, 0
initial = 300
exact = 300 + 15 * (erfc(a) + exp(-a^2) * erfcx((x + v * t) / sqrt(4 * D * t)))
[time]
end = 200 * 86400
dt = 16 * 86400 / ne
[boundary left]
dirichlet = 330
[boundary]
neumann = 0
[quantity mid]
kind = maximum
where = x == 25
END
expect 2 --problem=column.ini --mesh=grid1:xmax=50 --ne=16 --plugin=fct --no-report
has stderr "say so with 'source = 0'"
sed 's/^initial.*/&\nsource = 0/' column.ini >sourceless.ini
solve --mesh=interval:xmax=50 --ne=128 --plugin=fct <sourceless.ini
near .quantities.mid 318.19 0.1
solve --mesh=interval:xmax=50 --ne=512 --plugin=fct --set=D=5e-8 <sourceless.ini
near .quantities.mid 322.98 0.4

# Warnings reach the terminal and the record.
solve --mesh=quad:xmax=50 --ne=4 --plugin=fct <sourceless.ini
has stderr 'bilinear cells stretched 50:1'
expect 0 --problem=example4 --mesh=grid1:xmax=10 --ne=4 --plugin=smuas --no-report --format=json
has stderr 'meant for the unit square'
has stdout 'meant for the unit square'

# This flow fades until its square is subnormal.
expect 0 --problem=regimes --set=quadrature=gauss --ne=128 --plugin=supg --no-report
