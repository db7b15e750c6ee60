"""Prints what the module in the file `code` gives for each line of the file `samples`."""
import inspect
import re
import runpy
import sys

import numpy as np


def with_numpy(function, numbers, dim, index):
    """The first coordinate is an array and the other arguments are numbers."""
    values = function(np.full((2, 3), numbers[0]), *numbers[1:])[index]
    assert values.shape == (2, 3)
    assert function(*numbers)[index] == values[1, 2]
    return values[1, 2]


def with_ufl(function, numbers, dim, index):
    import ufl
    cell = [ufl.interval, ufl.triangle, ufl.tetrahedron][dim - 1]
    arguments = [ufl.SpatialCoordinate(cell)] + [ufl.as_ufl(v) for v in numbers[dim:]]
    if "n" in inspect.signature(function).parameters:
        arguments[-dim:] = [ufl.as_vector(numbers[-dim:])]
    value = function(*arguments)
    return (value[index] if index else value)(numbers[:dim])


def main():
    evaluate = with_ufl if sys.argv[1] == "ufl" else with_numpy
    module = runpy.run_path("code")
    dim = sum("convection_" + axis in module for axis in "xyz")
    with open("samples") as samples:
        for name, _, arguments in map(str.split, samples):
            # A component is taken from its vector or matrix, which calls it.
            component = re.fullmatch("([a-z]+)_(d?)([xyz]+)", name)
            index = tuple("xyz".index(axis) for axis in component[3][::-1]) if component else ()
            if component:
                name = component[1] + ("_gradient" if component[2] else "")
            numbers = [float(text) for text in arguments.split(",")]
            print(repr(float(evaluate(module[name], numbers, dim, index))))


main()
