check_PROGRAMS += test-text test-references
TESTS += test-text test-references
test_text_SOURCES = %D%/text.c
test_text_LDADD = $(TEST_LDADD)
test_references_SOURCES = %D%/references.c
test_references_LDADD = $(TEST_LDADD)
