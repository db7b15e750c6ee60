#!/usr/bin/env bash
# A user's problem file, from the command line.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need jq iconv

run() { expect "$1" --problem="$2" --mesh=grid1 --ne=4 --plugin=muas --jobs=1 --no-report --format=json; }

run 0 example1
clean=$(jq '.runs[0].errors.l2' stdout)

printf '%s\r\n' '[Parameters]' $'EPS\t= 1d−8 ; small' '[EQUATION]' 'Diffusion = eps' \
    'convection = 3,' '    2' 'reaction=1' 'exact = 100 * x**2 * (1 − x)**2' \
    $'\t* y * (1 - y) * (1 - 2*y) # continued' '[boundary]' 'dirichlet = 0' |
    iconv -f UTF-8 -t UTF-16 >saved.ini
run 0 saved.ini
holds ".runs[0].errors.l2 == $clean"

# Pure convection needs data at the inflow only.
printf '%s\n' '[equation]' 'convection = 1, 1' '[boundary left, bottom]' 'dirichlet = 2' >inflow.ini
run 0 inflow.ini
holds '.runs[0] | (.min - 2 | fabs) < 1e-9 and (.max - 2 | fabs) < 1e-9'
lacks stderr inflow\ without

printf '%s\n' '[equation]' 'diffusion = 1' 'exact = x^2' 'source = 2' >sign.ini
run 0 sign.ini
has stderr 'sign.ini:4: source contradicts exact'

printf '%s\n' '[equation]' 'diffusion = 0,01' >comma.ini
run 2 comma.ini
has stderr 'comma.ini:2:'
has stderr 'decimal comma'

printf '%s\n' '[equation]' 'diffusion = x - 0.5' 'exact = x' >negative.ini
run 2 negative.ini
has stderr 'negative.ini:2: diffusion is negative'
