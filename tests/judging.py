"""Ask through the public interface with the twins hidden, and judge by the trial's brute force."""

from benchmarks.trial.case import Case
from benchmarks.trial.marking import scores_of
from benchmarks.trial.population import Population


def two_cliques(sizes, r0s, onward, back):
    within = [r0 / (size - 1) for size, r0 in zip(sizes, r0s, strict=True)]
    return Population(sizes, [[within[0], onward], [back, within[1]]])


def judged(question, population, seed=0, **options):
    """The converged answer, once every number in it is found to be within its bound."""
    case = Case.judged(seed, "", question, population, beta=1.0, **options)
    answer = case.ask()
    assert answer.converged, answer.notes
    scores = scores_of(case, answer)
    wrong = [s for s in scores if abs(s.miss) > (1 if s.scale == "tolerance" else 4)]
    assert not wrong, str(wrong[0])
    return answer, scores
