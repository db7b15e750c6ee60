#!/bin/bash
# Time-dependent problems and reference solutions from the command line.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need jq
export AFCBENCH_CACHE=$PWD/cache
quiet=(--jobs=1 --no-report --format=json)
faulty=$AFC_BUILD/tests/transient/.libs/faulty.so

# The flags override the problem file, and the step follows the mesh.
expect 0 --problem=rotation --plugin=fct --ne=8,16 --dt=0.2/ne --theta=1 --end-time=0.1 "${quiet[@]}"
holds '[.runs[].time | [.steps, .theta, .end, .dt_limit]] == [[4, 1, 0.1, null], [8, 1, 0.1, null]]'
holds '[.checks[] | [.name, .status]] == [["bounds", "pass"]]'

# Above the limit, the limit is named and the bounds are skipped.
expect 0 --problem=rotation --plugin=fct --ne=32 --dt=0.1 --end-time=0.1 "${quiet[@]}"
has stderr 'above the positivity limit 0.04897'
holds '[.checks[] | [.name, .status]] == [["bounds", "skip"]]'

# A broken claim fails, and its counterexample can be replayed.
expect 1 --problem=rotation "--plugin=$faulty:fault=swapped:scheme=linear" --ne=8 --end-time=0.1 "${quiet[@]}"
holds '.checks[0] | .name == "bounds" and .status == "fail"'
expect 1 --check "--plugin=$faulty:fault=no-lower:scheme=linear" "${quiet[@]}"
saved=afcbench-out/$(jq -r '.checks[] | select(.name == "positivity") | .counterexample.file' stdout)
cp "$saved" saved.json
expect 1 --replay=saved.json "--plugin=$faulty:fault=no-lower:scheme=linear" "${quiet[@]}"
expect 0 --replay=saved.json --plugin=fct "${quiet[@]}"

# The swirl has errors only once it has come back.
expect 0 --problem=swirl --plugin=fct,low-order --ne=16 "${quiet[@]}"
holds '.runs[0].errors["e1"] > 0 and .runs[0].errors["e1"] < .runs[1].errors["e1"]'
expect 0 --problem=swirl --plugin=fct --ne=8 --end-time=0.5 "${quiet[@]}"
holds '.runs[0].errors == null'

expect 2 --problem=rotation --plugin=burman-ern --mesh=grid1 --ne=8 "${quiet[@]}"
has stderr 'no scheme for time-dependent problems'
printf '[equation]\nconvection = 1, 0\n[time]\nend = 1\ndt = 1\n[boundary]\ndirichlet = 0\n' >bare.ini
expect 2 --problem=bare.ini --mesh=quad --plugin=fct --ne=4 "${quiet[@]}"
has stderr "bare.ini:1: a time-dependent problem needs 'initial'"

# The reference solution is Galerkin's, is kept, and is not believed once it is damaged.
hole=(--problem=anisotropic --plugin=galerkin --set=reference_ne=36 "${quiet[@]}")
expect 0 "${hole[@]}" --ne=18,36
holds '.runs[0].errors["e1"] > 0.01 and .runs[1].errors.max < 1e-9'
errors=$(jq -c '[.runs[].errors]' stdout)
touch -d 2001-01-01 cache/*
expect 0 "${hole[@]}" --ne=18,36
[ -z "$(find cache -type f -newermt 2002-01-01)" ] || fail 'the reference was computed again'
for entry in cache/*; do
    printf 'damage' | dd of="$entry" bs=1 seek=800 conv=notrunc status=none
done
expect 0 "${hole[@]}" --ne=18,36
holds "[.runs[].errors] == $errors"
expect 0 "${hole[@]}" --ne=36 --set=k1=10
holds '.runs[0].errors.max < 1e-9'
AFCBENCH_CACHE=$PWD/bare.ini expect 0 "${hole[@]}" --ne=18
has stderr 'cannot keep the reference solution'
expect 0 "${hole[@]}" --ne=18 --mesh=hole:xmax=0.99
has stderr 'cover different domains'
holds '.runs[0].errors == null'
expect 2 --problem=anisotropic --plugin=galerkin --set=reference_ne=10 --ne=18 "${quiet[@]}"
has stderr 'anisotropic.ini:'

# The suites are sound, as far as coarse meshes tell.
expect 0 --suite=kuzmin2012 --study=table4,table6-anderson --max-ne=32 "${quiet[@]}"
holds '[.checks[] | select(.name == "reference" and .status == "pass")] | length == 2'
expect 0 --suite=transient --study=large-steps --max-ne=32 "${quiet[@]}"
holds '.verdict.pass == 5'
