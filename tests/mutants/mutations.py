"""Small mechanical changes to the function bodies of a C file that clang-format has laid out."""

import re
from dataclasses import dataclass
from typing import Iterator

OPERATORS = [
    (r" \+ ", " - "), (r" - ", " + "), (r" \* ", " / "), (r" / ", " * "),
    (r" < ", " > "), (r" > ", " < "), (r" < ", " <= "), (r" > ", " >= "),
    (r" <= ", " > "), (r" >= ", " < "), (r" == ", " != "), (r" != ", " == "),
    (r" && ", " || "), (r" \|\| ", " && "), (r" \+= ", " -= "), (r" \+= ", " = "),
    (r" -= ", " += "), (r"(?<=[ (])-(?=[\w(])", ""), (r"!(?=[\w(])", ""),
    (r"\bafc_max\b", "afc_min"), (r"\bafc_min\b", "afc_max"), (r"\bfabs\b", ""),
]
CONSTANTS = [
    (r"(?<![\w.])0(?![\w.])", "1"), (r"(?<![\w.])1(?![\w.])", "0"),
    (r"(?<![\w.])1(?![\w.])", "2"), (r"(?<![\w.])2(?![\w.])", "1"),
    (r"(?<![\w.])3(?![\w.])", "2"), (r"(?<![\w.])\d+\.\d+(?![\w.])", r"(1.5 * \g<0>)"),
]
INDICES = [
    (r"\bi\b", "j"), (r"\bj\b", "i"), (r"\bk\b", "l"), (r"\bl\b", "k"), (r"(?<=\[)lane\b", "0"),
    (r"ij\b", "ji"), (r"ji\b", "ij"), (r"_i\b", "_j"), (r"_j\b", "_i"),
    (r"plus\b", "minus"), (r"minus\b", "plus"),
]
DROPPED_STATEMENTS = [
    (r"(?m)(?<=^    ) *(continue|[\w.>-]+(\[.*\])? [-+*/]?= .*|\w+\(.*\));$", ";"),
]

NOT_CODE = re.compile(r'/\*.*?\*/|"(?:\\.|[^"\\])*"', re.DOTALL)
FUNCTION_BODY = re.compile(r"\) \{\n.*?\n\}\n", re.DOTALL)


@dataclass(frozen=True)
class Mutation:
    start: int
    end: int
    replacement: str

    def apply(self, source: str) -> str:
        return source[:self.start] + self.replacement + source[self.end:]

    def describe(self, source: str) -> str:
        """The line's number, and its text with the change marked as {old -> new}."""
        first = source.rfind("\n", 0, self.start) + 1
        last = source.find("\n", self.end)
        change = f"{{{source[self.start:self.end].strip()} -> {self.replacement.strip()}}}"
        text = source[first:self.start] + change + source[self.end:last]
        return f"{source.count(chr(10), 0, first) + 1}: {text.strip()}"


def mutations(source: str) -> Iterator[Mutation]:
    code = NOT_CODE.sub(lambda found: re.sub(r"[^\n]", "@", found[0]), source)
    for body in FUNCTION_BODY.finditer(code):
        for pattern, replacement in OPERATORS + CONSTANTS + INDICES + DROPPED_STATEMENTS:
            for found in re.compile(pattern).finditer(code, body.start(), body.end()):
                yield Mutation(found.start(), found.end(), found.expand(replacement))
