libafc_a_SOURCES += %D%/steady.c %D%/steady.h
