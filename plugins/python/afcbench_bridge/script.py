"""A limiter's file, as bridge.c sees it."""
from __future__ import annotations

import os
import sys
from types import MappingProxyType, ModuleType
from typing import Any, Mapping

from .descriptor import Options, Vocabulary, read_claims, words_of
from .faults import Fault
from .instance import Instance, Views
from .sources import sources_of

KINDS = ("edge_diffusion", "edge_flux", "flux_limiter")
FUNCTIONS = (*KINDS, "update", "strongest", "antidiffusion_bound", "solution")


def _run(path: str, name: str) -> ModuleType:
    """Runs the file as a module that can import those beside it. It leaves no cache there."""
    module = ModuleType(name if name not in sys.modules else "__plugin__")
    module.__file__ = path
    sys.modules[module.__name__] = module
    sys.path.insert(0, os.path.dirname(path))
    with open(path, "rb") as file:
        code = compile(file.read(), path, "exec", dont_inherit=True)
    exec(code, vars(module))
    return module


class Script:
    def __init__(self, path: str, constants: Mapping[str, int]) -> None:
        name = os.path.splitext(os.path.basename(path))[0]
        before = set(sys.modules)
        self._declared = declared = vars(_run(path, name))
        sources = sources_of(path, set(sys.modules) - before)
        self._constants = constants

        self._functions = {key: declared[key] for key in FUNCTIONS if callable(declared.get(key))}
        if not any(kind in self._functions for kind in KINDS):
            raise Fault("not a plugin: it defines none of edge_diffusion(graph, u), "
                        "edge_flux(graph, u) and flux_limiter(graph, fluxes)")
        self._options = Options(declared.get("options", {}), constants)
        # A mistake in these shows on loading, and not in each case.
        self._claims(self._options.defaults)
        self._scheme(self._options.defaults)

        cells = self._listed("cells", "cell type", "AFC_(LINE|TRIANGLE|QUADRILATERAL|.*HEDRON)")
        supports = self._listed("supports", "setting", "AFC_SUPPORTS_(.*)")
        flags = self._listed("flags", "flag", "AFC_(LINEAR|EXPLICIT)")
        needs = self._listed("needs", "need", "AFC_(?:MATRIX|NEEDS)_(.*)")
        summary = (declared["__doc__"] or "").strip().partition("\n")[0]
        self.description = (  # as bridge.c reads it
            os.fsencode(name), summary, str(declared.get("reference", "")),
            sum(cells) or constants["AFC_ALL_CELLS"] | constants["AFC_LINE"], sum(supports),
            sum(flags), sum(1 << place for place in needs), self._options.fields, self._functions,
            sources)

    def _listed(self, declaration: str, what: str, pattern: str) -> set[int]:
        vocabulary = Vocabulary(self._constants, pattern, what, declaration)
        return {vocabulary[w] for w in words_of(self._declared.get(declaration, []), declaration)}

    def _claims(self, options: Mapping[str, Any]) -> list[tuple[int, int]]:
        claims = self._declared.get("claims", [])
        return read_claims(claims(options) if callable(claims) else claims, self._constants)

    def _scheme(self, options: Mapping[str, Any]) -> int:
        schemes = Vocabulary(self._constants, "AFC_(?:FCT_|(?=.*ED_MASS))(.*)", "scheme", "options")
        chosen = options.get("scheme") if "flux_limiter" in self._functions else None
        return schemes[str(chosen or "nonlinear")]

    def claims(self, values: bytes) -> list[tuple[int, int]]:
        return self._claims(self._options.read(values))

    def scheme(self, values: bytes) -> int:
        return self._scheme(self._options.read(values))

    def setup(self, views: Views, dim: int, values: bytes) -> Instance:
        return Instance(self._functions, views, dim, MappingProxyType(self._options.read(values)))

    def close(self) -> None:
        """A worker ends without shutting Python down, so this closes the script's open files."""
        sys.modules.pop(self._declared["__name__"], None)
        self._declared.clear()
        sys.stderr.flush()
