language_tests = \
	%D%/counterexample.sh %D%/cpp.sh %D%/fortran.sh %D%/layout.sh %D%/python.sh %D%/python-runs.sh
TESTS += $(language_tests)
EXTRA_DIST += $(language_tests) \
	%D%/common.sh %D%/compiled.sh %D%/helpers.f90 %D%/overshoot.json %D%/probe.py %D%/viscosity.py
