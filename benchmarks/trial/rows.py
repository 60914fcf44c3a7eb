"""What came of one case, as a line to read and as a line of JSON."""

import json
from dataclasses import asdict, dataclass
from typing import Any

from benchmarks.trial.case import Case
from benchmarks.trial.marking import scores_of
from benchmarks.trial.scores import Score
from fadeout import FadeoutError

#: One tolerance is as bad as this many errors, and no converged number may be further off.
MOST_ERRORS = 4.0


@dataclass(frozen=True)
class Row:
    seed: int
    question: str
    name: str
    method: str
    converged: bool
    reasons: list[str]
    cpu_seconds: float
    scores: list[Score]

    @classmethod
    def of(cls, case: Case, **overrides: Any) -> "Row":
        """Ask and judge. A refusal counts as an answer that did not converge."""
        title = case.seed, case.question, case.name
        try:
            answer = case.ask(**overrides)
        except FadeoutError as refusal:
            return cls(*title, "refused", False, [str(refusal)], 0.0, [])
        reasons, scores = [str(reason) for reason in answer.reasons], scores_of(case, answer)
        return cls(*title, answer.method, answer.converged, reasons, answer.cpu_seconds, scores)

    @classmethod
    def from_json(cls, line: str) -> "Row":
        fields = json.loads(line)
        return cls(**fields | {"scores": [Score(**score) for score in fields["scores"]]})

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    def __str__(self) -> str:
        verdict = "" if self.converged else f" FLAGGED ({', '.join(self.reasons)})"
        worst = max(self.scores, key=_badness, default="no number")
        return (
            f"{self.seed:>5} {self.question:<9} {self.cpu_seconds:5.1f} s  {self.name} | "
            f"{self.method}{verdict} | {worst}"
        )


def _badness(score: Score) -> float:
    return abs(score.miss) * (MOST_ERRORS if score.scale == "tolerance" else 1)
