adaptive_tests = test-adaptive-refinement test-adaptive-estimator test-layer-norms
check_PROGRAMS += $(adaptive_tests)
TESTS += $(adaptive_tests)
test_adaptive_refinement_SOURCES = %D%/refinement.c
test_adaptive_refinement_LDADD = $(TEST_LDADD)
test_adaptive_estimator_SOURCES = %D%/estimator.c
test_adaptive_estimator_LDADD = $(TEST_LDADD)
test_layer_norms_SOURCES = %D%/layer_norms.c
test_layer_norms_LDADD = $(TEST_LDADD)

TESTS += %D%/benchmarks.sh
EXTRA_DIST += %D%/benchmarks.sh
