libafc_a_SOURCES += \
	%D%/buffer.h \
	%D%/escape.c %D%/escape.h \
	%D%/escape_latex.c \
	%D%/folder.c %D%/folder.h \
	%D%/manifest.c %D%/manifest.h \
	%D%/model/checks.c \
	%D%/model/context.c \
	%D%/model/counterexample.c \
	%D%/model/document.c %D%/model/document.h \
	%D%/model/layout.h \
	%D%/model/sheet.c %D%/model/sheet.h \
	%D%/model/symbols.c %D%/model/symbols.h \
	%D%/model/tables.c \
	%D%/plot/file.c \
	%D%/plot/sketch.c %D%/plot/sketch.h \
	%D%/plot_data.h \
	%D%/records.c %D%/records.h \
	%D%/report.c %D%/report.h \
	%D%/results.c \
	%D%/writers/csv.c %D%/writers/csv.h \
	%D%/writers/junit.c \
	%D%/writers/text.c
