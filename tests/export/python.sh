#!/usr/bin/env bash
# The export to Python with NumPy.
# shellcheck source=tests/export/common.sh
. "$AFC_SOURCE/tests/export/common.sh"

need_python numpy
evaluate() { "$python" -W error "$AFC_SOURCE/tests/export/evaluate.py" python; }
agrees python functions rounding tensor line law
