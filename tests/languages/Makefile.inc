# Limiters in Python, Fortran and C++.
