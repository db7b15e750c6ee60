check_PROGRAMS += test-export-samples
test_export_samples_SOURCES = %D%/samples.c

export_tests = %D%/c.sh %D%/freefem.sh %D%/python.sh %D%/ufl.sh
TESTS += $(export_tests)
EXTRA_DIST += $(export_tests) %D%/common.sh %D%/evaluate.py %D%/problems
