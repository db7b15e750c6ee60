"""Mutates the bundled limiters and the templates, and counts what --suite=release catches.

Each mutant stops at its first catch, and all pass through the cheap stages first. Their
progress is appended to outcomes.jsonl in the work folder, from which a later run resumes.
"""

import argparse
import collections
import concurrent.futures
import hashlib
import json
import math
import random
import re
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

from mutations import Mutation, mutations

ROOT = Path(__file__).resolve().parents[2]
SPLITTING = "plugins/lp-common/splitting.c"
PLUGINS = {
    **{name: [f"plugins/{name}/{name}.c"] for name in ("muas", "kuzmin", "bbk", "mc", "fct")},
    "smuas": ["plugins/smuas/smuas.c", "plugins/smuas/reflections.c"],
    "bjk": ["plugins/bjk/bjk.c", "plugins/bjk/hull.c"],
    "lpsl": ["plugins/lpsl/lpsl.c", SPLITTING],
    "lpfl": ["plugins/lpfl/lpfl.c", SPLITTING],
    **{kind: [f"core/plugin/templates/{kind}.c"]
       for kind in ("edge_diffusion", "flux_limiter", "operator")},
}
# Of CPU time per process, so that a busy machine changes no outcome.
SECONDS, PROBE_SECONDS = 60, 1
# A mutant that overwrites a lock waits for ever, and uses no processor time.
BLOCKED_SECONDS = 60
LONGER_SEARCH = ("2", "2", "2")  # for survivors: first seed, last seed, effort
NEW, SEARCHED, SURVIVED = "new", "passes the checks", "passes the release suite"


@dataclass(frozen=True)
class Mutant:
    plugin: str
    file: str
    mutation: Optional[Mutation]  # None for the plugin as it is

    def source(self) -> str:
        text = (ROOT / self.file).read_text()
        return self.mutation.apply(text) if self.mutation else text

    def key(self) -> str:
        return hashlib.sha256((self.plugin + self.source()).encode()).hexdigest()[:16]

    def describe(self) -> str:
        place = self.mutation.describe((ROOT / self.file).read_text()) if self.mutation else ""
        return f"{self.plugin}, {Path(self.file).name}:{place}"


def sample(plugin: str, count: int) -> list[Mutant]:
    """A longer sample starts with the shorter one."""
    found = [Mutant(plugin, file, mutation) for file in PLUGINS[plugin]
             for mutation in mutations((ROOT / file).read_text())]
    random.Random(plugin).shuffle(found)
    return found[:count]


def run(command: Sequence[object], seconds: int = SECONDS) -> subprocess.CompletedProcess[str]:
    limited = ["sh", "-c", 'ulimit -t "$0" && exec "$@"', seconds, *command]
    words = [str(word) for word in limited]
    try:
        return subprocess.run(words, capture_output=True, text=True, errors="replace",
                              check=False, timeout=seconds + BLOCKED_SECONDS)
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess(words, -signal.SIGKILL, "", "")


class Trial:
    """One mutant, built in a folder of its own."""

    def __init__(self, options: argparse.Namespace, mutant: Mutant, folder: str) -> None:
        self.options = options
        self.mutant = mutant
        self.folder = Path(folder)
        self.library = self.folder / "mutant.so"

    def compile(self) -> bool:
        changed = self.folder / "mutant.c"
        changed.write_text(self.mutant.source())
        others = [ROOT / file for file in PLUGINS[self.mutant.plugin] if file != self.mutant.file]
        return run([*self.options.cc.split(), "-O2", "-fopenmp-simd", "-fno-trapping-math",
                    "-ffp-contract=off", "-fPIC", "-shared", "-I", ROOT / "core/include",
                    "-I", (ROOT / self.mutant.file).parent, changed, *others, "-lm",
                    "-o", self.library]).returncode == 0

    def afcbench(self, seconds: int, *flags: str) -> subprocess.CompletedProcess[str]:
        return run([self.options.build / "afcbench", f"--plugin={self.library}", "--jobs=1",
                    "--no-report", "--format=json", f"--out={self.folder / 'out'}", *flags],
                   seconds)

    def probe(self) -> list[float]:
        """Some numbers of each run of probe.ini. A run without them has infinite ones."""
        output = self.afcbench(PROBE_SECONDS, f"--suite={ROOT}/tests/mutants/probe.ini").stdout
        runs = json.loads(output)["runs"] if output else []
        return [one.get("quantities", {}).get(key) or math.inf
                for one in runs for key in ("l2_norm", "h1_seminorm")]

    def search(self, *seeds_and_effort: str) -> Optional[str]:
        """The property check that fails."""
        result = run([self.options.build / "first-failure", self.library, *seeds_and_effort])
        if result.returncode != 0:
            return "timeout" if result.returncode == -signal.SIGKILL else "crash"
        found = re.search(r"fail (\S+):", result.stdout)
        return found[1] if found else None

    def benchmarks_fail(self) -> bool:
        """Runs the other studies of the release suite, and those that its checks bring in."""
        studies = re.findall(r"(?m)^\[study (.*)\]", (ROOT / "suites/release.ini").read_text())
        if self.afcbench(SECONDS, "--suite=release", "--study=" + ",".join(studies)).returncode:
            return True
        output = self.afcbench(SECONDS, "--suite=orders").stdout  # it may find nothing to run
        return bool(output) and any(check["status"] == "fail" and check["name"] != "coverage"
                                    for check in json.loads(output)["checks"])

    def advance(self, stage: str, original: list[float]) -> str:
        """The next stage, or else the outcome."""
        if not self.compile():
            return "does not compile"
        if stage == SURVIVED:
            return "missed" if self.search(*LONGER_SEARCH) else "keeps its claims"
        if stage == SEARCHED:
            return "caught by benchmarks" if self.benchmarks_fail() else SURVIVED
        probed = self.probe()
        if len(probed) == len(original) and all(
                math.isclose(a, b, rel_tol=1e-7) for a, b in zip(probed, original)):
            return "changes no result"
        caught = self.search("1", "1")
        return f"caught by {caught}" if caught else SEARCHED


def probe_original(options: argparse.Namespace, plugin: str) -> list[float]:
    with tempfile.TemporaryDirectory(dir=options.work) as folder:
        trial = Trial(options, Mutant(plugin, PLUGINS[plugin][0], None), folder)
        numbers = trial.probe() if trial.compile() else []
        runs = any(map(math.isfinite, numbers))
        if not runs or trial.search("1", "1") or trial.benchmarks_fail():
            sys.exit(f"{plugin} does not pass without a mutation")
    return numbers


def find_outcomes(options: argparse.Namespace, mutants: list[Mutant]) -> dict[str, str]:
    log = options.work / "outcomes.jsonl"
    outcomes = dict(map(json.loads, log.read_text().splitlines())) if log.exists() else {}
    originals = {name: probe_original(options, name) for name in PLUGINS}

    def advance(mutant: Mutant) -> None:
        with tempfile.TemporaryDirectory(dir=options.work) as folder:
            outcome = Trial(options, mutant, folder).advance(outcomes.get(mutant.key(), NEW),
                                                             originals[mutant.plugin])
        outcomes[mutant.key()] = outcome
        with log.open("a") as file:
            file.write(json.dumps([mutant.key(), outcome]) + "\n")
        print(f"{outcome}: {mutant.describe()}", file=sys.stderr, flush=True)

    with concurrent.futures.ThreadPoolExecutor(options.jobs) as pool:
        for stage in NEW, SEARCHED, SURVIVED:
            list(pool.map(advance, [one for one in mutants
                                    if outcomes.get(one.key(), NEW) == stage]))
    return outcomes


def report(mutants: list[Mutant], outcomes: dict[str, str]) -> bool:
    """Whether at least 97% of those that break a claim are caught."""
    counts = collections.Counter(outcomes[mutant.key()] for mutant in mutants)
    for mutant in mutants:
        if outcomes[mutant.key()] in ("missed", "keeps its claims"):
            print(f"{outcomes[mutant.key()]}: {mutant.describe()}")
    for outcome, count in sorted(counts.items()):
        print(f"{count:5} {outcome}")
    caught = sum(count for outcome, count in counts.items() if outcome.startswith("caught"))
    print(f"{len(mutants)} mutants; {caught} of {caught + counts['missed']} that are known to "
          "break a claim are caught")
    return caught > 0 and caught >= 0.97 * (caught + counts["missed"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder of the programs")
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--cc", default="cc")
    parser.add_argument("--count", type=int, default=40, help="mutants per plugin")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    options.build, options.work = options.build.resolve(), options.work.resolve()
    options.work.mkdir(parents=True, exist_ok=True)
    samples = [sample(plugin, options.count) for plugin in PLUGINS]
    mutants = [one[k] for k in range(options.count) for one in samples if k < len(one)]
    sys.exit(not report(mutants, find_outcomes(options, mutants)))


if __name__ == "__main__":
    main()
