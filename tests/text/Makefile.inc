check_PROGRAMS += test-text
TESTS += test-text
test_text_SOURCES = %D%/text.c
test_text_LDADD = $(TEST_LDADD)
