libafc_a_SOURCES += core/mesh/data.h
