# shellcheck shell=bash
# Follows docs/gmsh-tutorial.md, and then reads what Gmsh writes with other settings.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need gmsh jq

# block LANGUAGE: the page's code blocks in that language.
block() {
    awk -v start='```'"$1" '/^```/ { inside = ($0 == start); next } inside' \
        "$AFC_SOURCE/docs/gmsh-tutorial.md"
}
block geo >channel.geo
block ini >channel.ini
block sh >steps
PATH=$AFC_BUILD:$PATH bash -e steps >stdout 2>stderr || fail "the tutorial's commands fail"
holds '.runs | length == 4 and (.[-1].orders | .l2 > 1.8 and .h1 > 0.9)' afcbench-out/results.json
[ -f "afcbench-out/$(jq -r '.runs[-1].files.vtu' afcbench-out/results.json)" ] || fail "no VTU file"

# Saves the mesh in each way that `variants` lists, in one run of Gmsh, and demands equal results.
same_results() {
    local geometry=$1 dim=$2 problem=$3 k files=()
    {
        cat "$geometry"
        echo "Mesh $dim;"
        for k in "${!variants[@]}"; do
            files+=("$geometry-$k.${variants[k]%% *}")
            echo "${variants[k]#* } Save \"${files[k]}\";"
        done
    } >script.geo
    gmsh -v 2 script.geo - >stdout 2>stderr || fail "gmsh fails"
    expect 0 --problem="$problem" --mesh="$(IFS=,; echo "${files[*]}")" --plugin=galerkin \
        --refine=0 --format=json --no-report --jobs=1
    # shellcheck disable=SC2016
    holds '.runs[0] as $first | (.runs | length) == '"${#files[@]}"' and all(.runs[];
        .dofs == $first.dofs and .cells == $first.cells and
        (.quantities.l2_norm / $first.quantities.l2_norm - 1 | fabs) < 1e-9)'
}

variants=(
    'msh Mesh.MshFileVersion = 4.1;'
    'msh Mesh.Binary = 1;'
    'msh Mesh.MshFileVersion = 2.2;'
    'msh Mesh.Binary = 0;'
    'msh Mesh.SaveParametric = 1;'
    'msh Mesh.Binary = 1;'
    'msh Mesh.MshFileVersion = 4.1; Mesh.SaveAll = 1;'
    'msh Mesh.SaveAll = 0; Mesh.SaveParametric = 0; SetOrder 2;'
    'msh SetOrder 3;'
    'msh Mesh.PartitionCreateGhostCells = 1; PartitionMesh 2;'
    'msh Mesh.Binary = 0;'
)
same_results channel.geo 2 channel.ini

cat >solid.ini <<'END'
[equation]
diffusion = 1
source = 1 + x * z
[boundary 7]
dirichlet = x
[boundary]
neumann = 1
END
cat >tetrahedra.geo <<'END'
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};
Physical Surface("base", 7) = {3};
Physical Volume(1) = {1};
Mesh.MeshSizeMin = 0.5;
END
cat tetrahedra.geo - >hexahedra.geo <<'END'
Mesh.SubdivisionAlgorithm = 2;
Mesh.MeshSizeMin = 1;
END
variants=(
    'msh Mesh.MshFileVersion = 4.1;'
    'mesh Mesh.SaveElementTagType = 2;'
    'msh Mesh.MshFileVersion = 2.2; Mesh.Binary = 1; SetOrder 2;'
    'msh Mesh.SecondOrderIncomplete = 1; SetOrder 2;'
)
same_results tetrahedra.geo 3 solid.ini
same_results hexahedra.geo 3 solid.ini
