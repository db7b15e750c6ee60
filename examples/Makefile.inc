EXTRA_DIST += %D%/dolfinx_supg.py %D%/galerkin.edp
