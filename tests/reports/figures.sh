# shellcheck shell=bash
# Every kind of figure is drawn, and every script gives the same image when it is run by hand.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need gnuplot xmllint

mkdir sample
cp "$AFC_SOURCE/tests/reports/sample.json" sample/results.json
expect 0 --report=sample --figures=all
lacks stderr gnuplot
expect 0 --problem=hemker --plugin=smuas,galerkin --adapt=700 --jobs=1 --out=adapted --figures=all
lacks stderr gnuplot
expect 0 --problem=cube --mesh=tet --ne=2,4 --plugin=muas --jobs=1 --out=solid --figures=all
lacks stderr gnuplot

for image in sample/figures/{errors,errors-time,quantities-values,quantities-distances}.{svg,pdf} \
    sample/figures/counterexample-bad-dmp.svg solid/figures/{meshes,*-solution,*-error}.svg \
    adapted/figures/*-{solution,limiter,mesh,cuts,residuals,values}.svg \
    adapted/figures/*-surface.png; do
    [ -s "$image" ] || fail "$image is missing"
done
has adapted/figures/*-solution.dat 'violate the DMP'
has solid/figures/*-solution.svg 'z = 0.5'
has sample/figures/quantities-distances.dat '289 0.01'
for block in 'Dirichlet nodes' 'the edge of the violation'; do
    has sample/figures/counterexample-bad-dmp.dat "$block"
done
xmllint --huge --noout ./*/figures/*.svg

for folder in sample adapted solid; do
    cp -r "$folder/figures" by-hand
    rm by-hand/*.svg
    for script in by-hand/*.gp; do
        (cd by-hand && gnuplot --default-settings "${script##*/}") 2>stderr || fail "$script fails"
        has "$folder/index.html" "figures/$(basename "$script" .gp).pdf"
        if grep -i 'line [0-9]' stderr; then fail "$script warns"; fi
    done
    diff -rq by-hand "$folder/figures" || fail "a script draws something else by hand"
    rm -r by-hand
    while read -r link; do
        [ -s "$folder/$link" ] || fail "the page links to $link, which is missing"
    done < <(grep -oE '(src|href)="[^"#]+' "$folder/index.html" | cut -d'"' -f2)
done
