# The table of operations of each kind of scheme.
