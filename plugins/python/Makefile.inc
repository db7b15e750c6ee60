EXTRA_DIST += %D%/build_flags.py
