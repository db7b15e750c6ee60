"""From an exception to "FILE:LINE: cause"."""
from __future__ import annotations

import contextlib
import inspect
import linecache
import os
import re
import sysconfig
import traceback


class Fault(Exception):
    """A mistake that the bridge finds in what the script gave it, so it has no traceback there."""

    def __init__(self, cause: str, culprit: object = None) -> None:
        """The culprit is the name of a declaration, or a function that returned something wrong."""
        super().__init__(cause)
        self.culprit = culprit


def _place_of(culprit: object, script: str) -> str:
    if isinstance(culprit, str):
        for number, line in enumerate(linecache.getlines(script), 1):
            if re.match(rf"(def +)?{culprit}\b", line):
                return f"{script}:{number}"
    elif inspect.isfunction(culprit):
        with contextlib.suppress(OSError):  # a function may have no source
            lines, first = inspect.getsourcelines(culprit)
            returns = [k for k, line in enumerate(lines) if re.match(r"\s*return\b", line)]
            offset = returns[0] if len(returns) == 1 else 0
            return f"{inspect.getfile(inspect.unwrap(culprit))}:{first + offset}"
    return script


def _is_users(file: str, script: str) -> bool:
    libraries = (os.path.dirname(os.path.dirname(__file__)), sysconfig.get_path("stdlib"))
    return file == script or not (file.startswith(("<", *libraries)) or "-packages/" in file)


def _describe(error: BaseException, script: str) -> str:
    if isinstance(error, Fault):
        return f"{_place_of(error.culprit, script)}: {error}"
    frames = [(frame.f_code.co_filename, line)
              for frame, line in traceback.walk_tb(error.__traceback__)]
    places = [f"{file}:{line}" for file, line in frames if _is_users(file, script)]
    cause = str(error)
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        places.append(f"{error.filename}:{error.lineno}")
        cause = error.msg
    text = f"{places[-1] if places else script}: {type(error).__name__}"
    text += f": {cause}" if cause else ""
    return text + (f" (reached from {places[0]})" if len(set(places)) > 1 else "")


def explain(error: BaseException, script: bytes) -> bytes:
    """One line. The place is the innermost in the user's own code, not one within NumPy."""
    lines = _describe(error, os.fsdecode(script)).splitlines()
    return " ".join(filter(None, map(str.strip, lines))).encode(errors="replace")
