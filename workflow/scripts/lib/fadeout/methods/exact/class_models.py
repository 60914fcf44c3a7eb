"""Class models of degree families and of graphs."""

from dataclasses import replace

import numpy as np

from fadeout.errors import InputError, UnreachableError
from fadeout.infection.process import Process
from fadeout.kernels.twins import twin_keys
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.refusal import class_model_refusal
from fadeout.networks.degrees import degree_sequence, directed_degrees
from fadeout.networks.network import Network
from fadeout.networks.rates import node_rates
from fadeout.networks.spec import NetworkSpec

#: Rates between classes are a dense matrix.
MAX_CLASSES = 2000


def from_spec(spec: NetworkSpec) -> ClassModel:
    """The annealed model of a family, in which β is the rate along one edge.

    Bimodal degrees are exactly ⟨k⟩(1 ∓ ε), not rounded, and ⟨k⟩ is 1 where it is not given. The
    complete family is its own class model.
    """
    if spec.nodes is None:
        raise InputError("A file has no degree family; use from_network on its graph.")
    if reason := class_model_refusal(spec):
        raise UnreachableError(reason)
    degree = spec.mean_degree or 1.0
    if spec.family in ("regular", "complete"):
        sizes, (infectiousness, susceptibility) = _classes(*node_rates(spec))
        if spec.family == "complete":
            return replace(
                directed(sizes, spec.nodes * infectiousness, susceptibility), from_graph=True
            )
        return directed(sizes, degree * infectiousness, susceptibility)
    if spec.family == "bimodal":
        sizes = np.array([spec.nodes - spec.nodes // 2, spec.nodes // 2])
        if spec.has_directed_degrees:
            return directed(
                sizes, degree * _two_values(sizes, spec.cv_out), _two_values(sizes, spec.cv_in)
            )
        return assortative(sizes, degree * _two_values(sizes, spec.cv), spec.assortativity or 0.0)
    if spec.has_directed_degrees:
        sizes, (inward, outward) = _classes(*directed_degrees(spec))
        return directed(sizes, outward, inward / np.average(inward, weights=sizes))
    sizes, (degrees,) = _classes(degree_sequence(spec))
    return assortative(sizes, degrees, spec.assortativity or 0.0)


def assortative(sizes: np.ndarray, degrees: np.ndarray, assortativity: float = 0.0) -> ClassModel:
    """T_ab = k_a [(1 − α) k_b / (N⟨k⟩) + α δ_ab / n_a], for classes of n_a nodes of degree k_a."""
    sizes, degrees = np.asarray(sizes), np.asarray(degrees, float)
    stubs = sizes @ degrees
    rarest = (sizes * degrees)[degrees > 0].min() / stubs
    lowest = -rarest / (1 - rarest) if rarest < 1 else -1.0
    if not lowest <= assortativity <= 1:
        raise UnreachableError(
            f"assortativity {assortativity:g} makes a rate of this class model negative; it takes "
            f"{lowest:.3g} to 1. For other values, simulate a graph with the method auto."
        )
    mixing = (1 - assortativity) * degrees / stubs + np.diag(assortativity / sizes)
    return ClassModel(sizes, np.maximum(degrees[:, None] * mixing, 0.0))


def directed(
    sizes: np.ndarray, infectiousness: np.ndarray, susceptibility: np.ndarray
) -> ClassModel:
    """T_ab = μ_a λ_b / N, for classes with infectiousness λ and susceptibility μ."""
    return ClassModel(np.asarray(sizes), np.outer(susceptibility, infectiousness) / np.sum(sizes))


def from_network(network: Network) -> ClassModel:
    """The graph's own process, with interchangeable nodes merged into one class."""
    return lump(Process.of(network, 1.0))[0]


def lump(process: Process, *features: np.ndarray) -> tuple[ClassModel, np.ndarray]:
    """The class model of a graph, and each node's class. Twins must share these features too."""
    matrix, treatment = process.rates.sorted_indices(), process.treatment
    arrays = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32)
    keys = twin_keys(*arrays, matrix.data.view(np.uint64))
    features += (process.recovery, *([treatment.chances] if treatment else []))
    # Timed contacts set every node apart.
    features += (np.arange(process.nodes) * process.is_timed,)
    keys = np.column_stack([keys, *(each.astype(float).view(np.uint64) for each in features)])
    _, firsts, classes, sizes = np.unique(
        keys.view(f"V{8 * keys.shape[1]}").ravel(),
        return_index=True,
        return_inverse=True,
        return_counts=True,
    )
    _check_classes(len(sizes))
    rates = np.zeros((len(sizes), len(sizes)))
    edges = matrix[firsts].tocoo()
    rates[classes[edges.col], edges.row] = edges.data
    order = np.argsort(firsts)
    recovery = None if process.recovers_at_one else process.recovery[firsts[order]]
    shared = process.among(firsts[order], process.nodes)
    model = ClassModel(sizes[order], rates[np.ix_(order, order)], True, recovery, **shared)
    return model, np.argsort(order)[classes]


def as_class_model(model: Process | ClassModel) -> ClassModel:
    return lump(model)[0] if isinstance(model, Process) else model


def beta_for(model: ClassModel, r0: float, convention: str = "spectral") -> float:
    """The β at which the model has this R0, in the conventions of `networks.describe.beta_for`."""
    if convention == "spectral":
        r0_per_beta = model.spectral_radius()
    elif convention == "moments":
        contacts = model.contacts() / model.recovery_rates
        inward, outward = contacts.sum(axis=1), (model.sizes[:, None] * contacts).sum(axis=0)
        r0_per_beta = float((inward * outward).sum() / outward.sum()) if outward.any() else 0.0
    else:
        raise InputError(f"The R0 convention is spectral or moments, not {convention!r}.")
    if r0_per_beta == 0:
        raise UnreachableError("No infection can return in this model, so R0 is 0. Give beta.")
    return r0 / r0_per_beta


def _classes(*traits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Group nodes that agree in every trait: the class sizes, and a row of values per trait."""
    values, sizes = np.unique(np.stack(traits), axis=1, return_counts=True)
    _check_classes(len(sizes))
    return sizes, values


def _two_values(sizes: np.ndarray, cv: float | None) -> np.ndarray:
    """Mean 1 and this signed CV: 1 − ε and 1 + ε when the two classes are equal."""
    ratio = np.sqrt(sizes[1] / sizes[0])
    values = 1 + (cv or 0.0) * np.array([-ratio, 1 / ratio])
    if values.min() < 0:
        raise UnreachableError(
            f"Two classes of half the nodes each reach a CV of {ratio:.4g} at most, not "
            f"{cv:g}. Choose a wider family, such as gamma, and the method auto."
        )
    return values


def _check_classes(count: int) -> None:
    if count > MAX_CLASSES:
        raise UnreachableError(
            f"This network has {count} kinds of node, and a class model holds at most "
            f"{MAX_CLASSES}. Simulate it with the method auto, guided or we."
        )
