"""What a verification found."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

MAX_PROBLEMS = 20
EACH_KIND = 4  # for one cycle, so that a badly broken one leaves room in the report for the others


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong, as `Report` describes it."""

    kind: str
    witness: Any
    message: str

    def __str__(self) -> str:
        return f"{self.kind}: {self.message}"


@dataclass(frozen=True, repr=False)
class Report:
    """The result of a verification: truthy when nothing is wrong.

    Attributes
    ----------
    problems : list of Problem
        At most 20. Each has a ``kind``, a fixed name to branch on; a ``witness``, the node, edge or
        sizes that show it, in the caller's labels; and a ``message``, the same in words.

    Examples
    --------
    >>> report = ej.verify(nx.cycle_graph(4), [[0, 1, 3, 2]])
    >>> bool(report)
    False
    >>> report.problems[0].kind, report.problems[0].witness
    ('missing-edge', (1, 3))
    """

    problems: list[Problem]
    _claim: str = "a Hamiltonian decomposition"

    def __bool__(self) -> bool:
        return not self.problems

    def __repr__(self) -> str:
        if self:
            return f"Valid: {self._claim}."
        lines = ["Not valid:", *(f"- {problem}" for problem in self.problems)]
        if len(self.problems) == MAX_PROBLEMS:
            lines.append(f"The list stops at {MAX_PROBLEMS} problems.")
        return "\n".join(lines)


def report_on(problems: Iterable[Problem], claim: str) -> Report:
    """Collect the first few problems. `claim` says what holds if there are none."""
    return Report(list(islice(problems, MAX_PROBLEMS)), claim)
