#!/usr/bin/env bash
# The Fortran module has every constant and structure of the C header, with the same layout.
# shellcheck source=tests/support/cli.sh
source "$AFC_SOURCE/tests/support/cli.sh"
read -ra cc <<<"$CC"
read -ra fc <<<"${FC:-gfortran}"
need "${fc[0]}"

include=$AFC_SOURCE/core/include
headers=("$include"/afcbench/plugin.h "$include"/afcbench/plugin/*.h)

# Leaves out the helpers, which are no part of the ABI, and afc_vector, which is an array there.
mapfile -t abi_headers < <(grep -L 'part of the ABI' "${headers[@]}")
constants=$(sed -n 's/^ *\(AFC_[A-Z_]*\) = .*/\1/p; s/^#define \(AFC_[A-Z_]*\) [0-9]*$/\1/p' "${abi_headers[@]}")
structures=$(sed -n 's/^\(typedef \)\{0,1\}struct \(afc_[a-z_]*\) {$/\2/p' "${abi_headers[@]}" | grep -vx afc_vector)

# Prints "STRUCTURE COMPONENT TYPE" for each component that the module declares.
list_components() {
    sed 's/!.*//; s/([0-9, ]*)//g' "$1" | awk '
        /type, bind/ { structure = $NF; next }
        /end type/ { structure = "" }
        structure { count = split(substr($0, index($0, "::") + 2), declared, ",")
                    for (k = 1; k <= count; k++) { split(declared[k], word, " "); print structure, word[1], $1 } }'
}

write_c() {
    local structure component type name
    cat <<'END'
#include <afcbench/plugin.h>
#include <stdio.h>
#if __GNUC__ < 11
#define __builtin_clear_padding(object) memset(object, 0, sizeof *(object))
#endif
#define IS_INTEGER(x) _Generic(x, int32_t: 1, uint32_t: 1, int64_t: 1, uint64_t: 1, default: 0)
int main(void) {
END
    for name in $constants; do
        printf 'printf("%s %%d\\n", %s);\n' "$name" "$name"
    done
    for name in $structures; do
        echo "{ $name x; memset(&x, 1, sizeof x); __builtin_clear_padding(&x);"
        printf 'printf("%s %%zu\\n", sizeof x);\n' "$name"
        while read -r structure component type; do
            [ "$structure" = "$name" ] || continue
            printf 'printf("%s %%zu %%zu %%d\\n", offsetof(%s, %s), sizeof x.%s, IS_INTEGER(x.%s));\n' \
                "$name.$component" "$name" "$component" "$component" "$component"
            echo "memset(&x.$component, 0, sizeof x.$component);"
        done <components
        echo "if (memchr(&x, 1, sizeof x)) puts(\"$name has further components\"); }"
    done
    echo '}'
}

write_fortran() {
    local structure component type name
    echo "use afcbench_abi"
    echo "implicit none"
    for name in $constants; do
        echo "print '(a, 1x, i0)', '$name', $name"
    done
    for name in $structures; do
        echo "block; type($name), target :: x; print '(a, 1x, i0)', '$name', c_sizeof(x)"
        while read -r structure component type; do
            [ "$structure" = "$name" ] || continue
            echo "print '(a, 3(1x, i0))', '$name.$component', loc(x%$component) - loc(x)," \
                "sizeof(x%$component), $([[ $type = integer* ]] && echo 1 || echo 0)"
        done <components
        echo "end block"
    done
    echo end
}

# agrees MODULE
agrees() {
    list_components "$1" >components
    write_c >layout.c
    write_fortran >layout.f90
    "${cc[@]}" -I"$include" layout.c -o in-c -lm 2>stderr &&
        "${fc[@]}" -ffree-line-length-none "$1" layout.f90 -o in-fortran 2>stderr &&
        diff <(./in-c) <(./in-fortran) >stdout
}

module=$include/afcbench/plugin/abi.f90
agrees "$module" || fail "the module differs from the header"
has layout.c 'offsetof(afc_context, is_dirichlet)'
has layout.c AFC_IF_NO_NEUMANN

sed 's/edge_i = c_null_ptr, edge_j = /edge_j = c_null_ptr, edge_i = /' "$module" >swapped.f90
! agrees swapped.f90 || fail "two swapped components went unnoticed"
has stdout afc_graph.edge_i
