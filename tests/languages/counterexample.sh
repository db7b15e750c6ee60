#!/usr/bin/env bash
# A faulty flux limiter in Python is replayed, and the call that went wrong loads in Python.
# tests/plugin/tutorial.sh does the like for an edge diffusion.
# shellcheck source=tests/languages/common.sh
source "$AFC_SOURCE/tests/languages/common.sh"
need_python

saved=$AFC_SOURCE/tests/languages/overshoot.json
expect 0 --new-plugin=sound --language=python --kind=flux-limiter
sed 's/f_ij > 0, r_plus\[i\]/f_ij > 0, 1/' sound/sound.py >faulty.py
sed 's/^    rise = .*/    rise = 1 \/ 0/' sound/sound.py >raising.py

expect 0 --replay="$saved" --plugin=sound/sound.py --no-report
expect 1 --replay="$saved" --plugin=raising.py --no-report
has stdout "raising.py:$(grep -n '1 / 0' raising.py | cut -d: -f1): ZeroDivisionError"
expect 1 --replay="$saved" --plugin=faulty.py --no-report --out=faulty-out

PYTHONPATH=.:sound:$("$AFCBENCH" --python-path) "$PYTHON" -B - "$saved" faulty-out/counterexamples/*.json \
    <<'END' 2>stderr || fail "the counterexample is wrong in Python"
import sys, unittest
import afcbench, faulty, sound

c = afcbench.load(sys.argv[2])
graph, fluxes = c.graph, c.fluxes
assert graph.options == {"scheme": "linearised"} and (graph.points == c.points).all()
assert abs(graph.matrix("mass").row_sum / fluxes.mass - 1).max() < 1e-12
assert not graph.a.ij.flags.writeable

def overshoot(limiter):
    u = fluxes.predictor
    corrected = u + fluxes.dt / fluxes.mass * graph.sum(limiter.flux_limiter(graph, fluxes) * fluxes.f)
    return corrected[c.node] - max(u[c.node], graph.max(u[graph.j])[c.node])

assert overshoot(faulty) > 0.1 and overshoot(sound) < 1e-14

raises = unittest.TestCase().assertRaisesRegex
without_inputs = afcbench.load(sys.argv[1])
assert (without_inputs.u == c.u).all()
with raises(LookupError, "--replay"):
    without_inputs.graph
with raises(ValueError, "faulty-out/results.json: this is no counterexample"):
    afcbench.load("faulty-out/results.json")
END
