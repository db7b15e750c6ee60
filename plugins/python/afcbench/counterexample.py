"""The files that `afcbench --check` saves."""
from __future__ import annotations

import json
import os
from typing import Any, Mapping

import numpy as np

from .graph import Array, Fluxes, Graph


def _read_only(values: Any, dtype: str) -> Array:
    array = np.array(values, dtype)  # a number that is not finite is saved as text
    array.flags.writeable = False
    return array


def _arrays(saved: Mapping[str, Any]) -> dict[str, Array]:
    return {name: _read_only(array["items"], array["type"]) for name, array in saved.items()}


class Counterexample:
    """A violation, with the arguments that a limiter in Python gets for it.

    Step through it with `edge_diffusion(c.graph, c.u)` or `flux_limiter(c.graph, c.fluxes)`, after
    `update(c.graph)` if the limiter has one.
    """

    def __init__(self, saved: Mapping[str, Any], path: str) -> None:
        self.test: str = saved["test"]
        self.plugin: str = saved["plugin"]
        self.detail: str = saved["detail"]
        self.node: int | None = saved.get("node")  # i and j of the violation, if it has a place
        self.neighbour: int | None = saved.get("neighbour")
        self.problem: Mapping[str, Any] = saved["problem"]
        self.points = _read_only(saved["points"], "d")
        self.cells: list[list[int]] = saved["cells"]
        self.u = _read_only(saved["u"], "d")
        self.v = _read_only(saved["v"], "d")  # the second state of tests that compare two
        self._path = path
        self._graph: Graph | None = None
        self._fluxes: Fluxes | None = None
        inputs = saved.get("inputs", {})
        if inputs:
            options = {name: np.nan if value is None else value  # "auto"
                       for name, value in inputs["options"].items()}
            self._graph = Graph(_arrays(inputs["context"]), saved["dim"], options)
            arrays = _arrays(inputs["pass"])
            self._graph.begin_pass(inputs["time"], arrays)
            self._fluxes = Fluxes(arrays) if "f" in arrays else None

    @property
    def graph(self) -> Graph:
        if not self._graph:
            raise LookupError(f"{self._path} holds no matrices: its plugin is no limiter, its mesh "
                              "is too large, or it is of an earlier afcbench and needs a --replay")
        return self._graph

    @property
    def fluxes(self) -> Fluxes:
        if not self._fluxes:
            raise LookupError(f"{self._path} holds no fluxes: its test, {self.test}, limits none, "
                              "or it lacks the matrices too")
        return self._fluxes

    def __repr__(self) -> str:
        return f"<counterexample to {self.test} for {self.plugin}: {self.detail}>"


def load(path: str | os.PathLike[str]) -> Counterexample:
    """Reads a file of the output folder's counterexamples/."""
    with open(path, "rb") as file:
        try:
            saved = json.load(file)
            if saved["format"] == "afcbench counterexample":
                return Counterexample(saved, os.fspath(path))
            cause = f"its format is {saved['format']!r}"
        except KeyError as key:
            cause = f"it lacks {key}"
        except (ValueError, TypeError) as error:
            cause = str(error)
    raise ValueError(f"{path}: this is no counterexample saved by --check: {cause}")
