"""Whether the infection sits in a hub or a few dense clusters, where guided splitting fails."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackError, eigs

#: The largest share of the leading eigenvector's square that one node may hold.
_HUB_SHARE = 0.2


def localisation(rates: sparse.csr_array) -> str | None:
    """A sentence that says how the network is localised, or None if it is not."""
    try:
        values, leading = _leading_modes(rates)
    except ArpackError:
        return "The network has no clear leading mode."
    if values[1] > 1:
        return (
            "The network is clustered: a second mode sustains the infection too "
            f"(eigenvalues {values[0]:.2f} and {values[1]:.2f})."
        )
    share = float((leading**2).max() / (leading**2).sum())
    if share > _HUB_SHARE:
        return f"The infection sits on one hub, which holds {share:.0%} of the leading mode."
    return None


def _leading_modes(rates: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """The two largest real parts of the eigenvalues, and the first one's vector."""
    nodes = rates.shape[0]
    if nodes <= 64:
        values, vectors = np.linalg.eig(rates.toarray())
    else:
        start = np.random.default_rng(0).random(nodes)
        values, vectors = eigs(rates, k=2, which="LR", v0=start, ncv=12, tol=0.05, maxiter=30)
    order = np.argsort(-values.real)
    return np.r_[values.real[order], 0.0][:2], np.abs(vectors[:, order[0]])
