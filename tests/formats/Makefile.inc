formats_scripts = \
	%D%/writers.sh
TESTS += $(formats_scripts)
EXTRA_DIST += $(formats_scripts) %D%/common.sh %D%/writers.py
