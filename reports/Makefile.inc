libafc_a_SOURCES += \
	%D%/buffer.h \
	%D%/bundle.c %D%/bundle.h \
	%D%/escape.c %D%/escape.h \
	%D%/escape_latex.c \
	%D%/figures/axis.c %D%/figures/axis.h \
	%D%/figures/canvas.c %D%/figures/canvas.h \
	%D%/figures/chart.c %D%/figures/chart.h \
	%D%/figures/curves.c \
	%D%/figures/gallery.c %D%/figures/gallery.h \
	%D%/figures/kinds.h \
	%D%/figures/meshes.c \
	%D%/figures/patch.c \
	%D%/figures/picture.c %D%/figures/picture.h \
	%D%/figures/solutions.c \
	%D%/figures/style.c %D%/figures/style.h \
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
	%D%/model/values.c %D%/model/values.h \
	%D%/plot/file.c \
	%D%/plot/raster.c %D%/plot/raster.h \
	%D%/plot/sketch.c %D%/plot/sketch.h \
	%D%/plot_data.h \
	%D%/records.c %D%/records.h \
	%D%/report.c %D%/report.h \
	%D%/results.c \
	%D%/tools/tools.c %D%/tools/tools.h \
	%D%/tools/workshop.c %D%/tools/workshop.h \
	%D%/writers/csv.c %D%/writers/csv.h \
	%D%/writers/html.c \
	%D%/writers/junit.c \
	%D%/writers/latex.c \
	%D%/writers/latex_table.c \
	%D%/writers/markdown.c \
	%D%/writers/pages.h \
	%D%/writers/text.c
