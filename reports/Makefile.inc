libafc_a_SOURCES += \
	%D%/folder.c %D%/folder.h \
	%D%/manifest.c %D%/manifest.h \
	%D%/plot/file.c \
	%D%/plot/sketch.c %D%/plot/sketch.h \
	%D%/plot_data.h \
	%D%/report.h
