bin_PROGRAMS += afcbench
afcbench_SOURCES = \
	%D%/flags.c %D%/flags.h \
	%D%/list.c %D%/list.h \
	%D%/main.c \
	%D%/options.c %D%/options.h
