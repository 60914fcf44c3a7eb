"""Each node's prevalence in the QSD, and its chance to start a lasting outbreak.

In plain SIS the second is, by duality, the node's prevalence in the QSD of the reversed network.
"""

from dataclasses import replace

import numpy as np

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.exact.class_model import ClassModel
from fadeout.questions.chances import exact
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.chances.parts import Parts
from fadeout.questions.chances.populations import sample_prevalence
from fadeout.questions.chances.takeoff import sample_takeoff
from fadeout.simulation.simulator import simulator_of
from fadeout.verdict.reasons import Note, Reason, Remarks

#: Nodes with this mean-field prevalence are in a part that holds the infection, if not for ever.
_HELD = 0.3


def node_chances(process: Process, effort: Effort) -> Chances:
    """The first row of the values holds the prevalences, and the second the take-off chances."""
    found = _in_the_qsd(process, effort)
    outlived = (process.infectious_chances > _HELD) & (found.values[0] < _HELD / 10)
    if not outlived.any() or found.doubts:
        return found
    return replace(found, notes=(*found.notes, Note.OUTLIVED(nodes=int(outlived.sum()))))


def _in_the_qsd(process: Process, effort: Effort) -> Chances:
    if found := exact.node_values(process, effort):
        return found
    structure = Structure(process, keep_apart=True)
    if parts := Parts.of(structure, effort):
        return _of_parts(parts, effort)
    if structure.too_slow:
        # A rough look will do for values that are doubted anyway.
        effort = effort.with_error(min(10 * effort.error, 0.1))
    simulator = simulator_of(structure)
    pilot, alone = effort.pilot(simulator), process.is_plain and process.symmetric
    if pilot.dies_often and (parts := Parts.if_isolated(structure, pilot.infected)):
        return _of_parts(parts, effort)
    forward = sample_prevalence(simulator, pilot, effort if alone else effort.with_share(0.4))
    if alone:
        backward = forward
    elif process.is_plain:
        dual = Structure(process.dual, structure.longest_wait * process.natural_time)
        backward = sample_prevalence(simulator_of(dual), pilot, effort)
    else:
        backward = sample_takeoff(simulator, pilot, effort)
    doubts = (Reason.START_NOT_FORGOTTEN(),) if structure.too_slow else ()
    values = np.stack([forward.values, backward.values])
    errors = np.stack([forward.errors, backward.errors])
    return Chances(values, errors, forward.method, doubts or (*forward.doubts, *backward.doubts))


def _of_parts(parts: Parts, effort: Effort) -> Chances:
    """A node's value in its own community, times the chance that the community is alive."""
    processes, labels = parts.processes(), parts.labels
    values, errors = np.zeros((2, 2, len(labels)))
    doubts: Remarks = ()
    for number, process in enumerate(processes):
        share = 0.5 / (len(processes) - number)
        own = _in_the_qsd(process, effort.with_error(0.6 * effort.error).with_share(share))
        values[:, labels == number], errors[:, labels == number] = own.values, own.errors
        doubts += own.doubts

    def alive(reduced: ClassModel) -> np.ndarray:
        values = exact.class_values(reduced).values
        # The reduced model is SIS, so its take-off chances count against a start from everyone.
        # Without duality they must count against the endemic state, in which fewer are alive.
        values[1] /= (
            1.0 if parts.partition.communities.process.is_plain else exact.endemic_takeoff(reduced)
        )
        return values.ravel()

    whole = parts.solve(
        alive, np.ones(2 * len(processes), bool), effort.with_error(0.7 * effort.error)
    )
    chance, error = (each.reshape(2, -1)[:, labels] for each in (whole.values, whole.errors))
    # Neglecting the other communities' pull on single nodes is a bias, which counts as two errors.
    variance = (chance * errors) ** 2 + (error * values) ** 2 + (parts.crossing(*values) / 2) ** 2
    values = np.minimum(chance * values, 1)
    return replace(whole, values=values, errors=np.sqrt(variance), doubts=doubts + whole.doubts)
