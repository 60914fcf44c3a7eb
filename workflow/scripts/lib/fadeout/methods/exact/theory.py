"""The closed forms of the three SIS papers, with their misprints mended.

WE is Korngut, Vilk and Assaf; Assortativity is Korngut and Assaf; Directed is Korngut, Hindes and
Assaf. An action S is per node, τ ~ exp(N·S), and needs R0 > 1. Arguments may be arrays. In the
directed model `cv_out` is ε_λ (infectiousness) and `cv_in` is ε_μ (susceptibility).
"""

from typing import Any

import numpy as np
from scipy.optimize import brentq

#: A float, or an array or a table's column of them.
Real = Any


def homogeneous_prevalence(r0: Real) -> Real:
    return 1 - 1 / r0


def homogeneous_action(r0: Real) -> Real:
    """S0: WE Eq. 5."""
    return np.log(r0) + 1 / r0 - 1


def homogeneous_momentum(r0: Real, infected: Real) -> Real:
    """The well-mixed optimal path p(x): below Assortativity Eq. 12 and Directed Eq. 16."""
    return -np.log(r0 * (1 - infected))


def threshold_action(r0: Real, second_moment: Real, third_moment: Real) -> Real:
    """Any degree distribution with R0 near 1, from ⟨k²⟩ and ⟨k³⟩: WE Eq. 6."""
    return second_moment**3 / (2 * third_moment**2) * (r0 - 1) ** 2


def bimodal_radius(mean_degree: Real, cv: Real, assortativity: Real) -> Real:
    """R0/β of the assortative bimodal model: Assortativity Eq. 6."""
    a, e2 = assortativity, cv**2
    root = np.sqrt((a - 1) ** 2 - 2 * ((a - 2) * a - 1) * e2 + (1 - a) ** 2 * e2**2)
    return mean_degree / 2 * (1 + a + e2 - a * e2 + root)


def weak_fixed_points(r0: Real, cv: Real, assortativity: Real) -> tuple[Real, Real, Real, Real]:
    """w*, u*, p_w* and p_u* for small ε: Assortativity Eq. 9.

    w and u are (x₁ ± x₂)/2, and p_w and p_u are p₁ ± p₂.
    """
    a, x0 = assortativity, homogeneous_prevalence(r0)
    curvature = cv**2 / ((1 - a) * (r0 - a) ** 2)
    return (
        x0 * (1 - ((2 - a) * r0 - a) * curvature),
        -x0 * cv / (r0 - a),
        -2 * np.log(r0) + (r0 - 1) * (1 + (3 - a) * r0 - 3 * a) * curvature,
        2 * (r0 - 1) * cv / (r0 - a),
    )


def weak_path(r0: Real, cv: Real, assortativity: Real, w: Real, u: Real) -> tuple[Real, Real]:
    """The trial path p_w(w) and p_u(u) for small ε: Assortativity Eqs. 13 and 11."""
    a = assortativity
    bend = 2 * w * (a + (a - 2) * r0) / (w - 1) + (1 + r0 * (w - 1)) * (3 * a + r0 * (a - 3) - 1)
    p_w = 2 * homogeneous_momentum(r0, w) + bend * cv**2 / ((1 - a) * (r0 - a) ** 2)
    return p_w, 2 * r0 * u + 2 * (r0 - 1) * cv / (r0 - a)


def weak_coefficient(r0: Real, assortativity: Real = 0.0) -> Real:
    """(S0 − S)/ε² along the trial path. At α = 0 it is f(R0) of WE and h(R0) of Directed."""
    a = assortativity
    rational = (r0 - 1) * (5 * a - (a - 3) * (r0 - 4) * r0 + 1) / (4 * r0)
    return (rational + ((2 - a) * r0 - a) * np.log(r0)) / ((1 - a) * (r0 - a) ** 2)


def weak_action(r0: Real, cv: Real, assortativity: Real = 0.0) -> Real:
    """Assortativity Eq. 14; at α = 0 its Eq. 15, WE Eq. 7 and Directed Eq. 12."""
    return homogeneous_action(r0) - weak_coefficient(r0, assortativity) * cv**2


def weak_threshold_action(r0: Real, cv: Real, assortativity: Real) -> Real:
    """Small ε and R0 near 1: Assortativity Eq. 16."""
    return homogeneous_action(r0) - 1.5 * ((r0 - 1) * cv / (1 - assortativity)) ** 2


def directed_force(r0: Real, cv_out: Real, cv_in: Real) -> Real:
    """D, the endemic force of infection on a node of unit susceptibility: below Directed Eq. 9.

    This form of the root stays finite at ε_μ = ±1.
    """
    spread = 1 - cv_in**2
    half_slope = 1 - r0 * spread / (2 * (1 + cv_out * cv_in))
    return (r0 - 1) / (half_slope + np.sqrt(half_slope**2 + (r0 - 1) * spread))


def directed_fixed_points(r0: Real, cv_out: Real, cv_in: Real) -> tuple[Real, Real, Real, Real]:
    """y₁*, y₂* (as fractions of all nodes), p₁* and p₂*: Directed Eq. 9."""
    force, dual = directed_force(r0, cv_out, cv_in), directed_force(r0, cv_in, cv_out)
    y1, y2 = (mu * force / (2 * (1 + mu * force)) for mu in (1 - cv_in, 1 + cv_in))
    return y1, y2, -np.log1p((1 - cv_out) * dual), -np.log1p((1 + cv_out) * dual)


def directed_prevalence(r0: Real, cv_out: Real, cv_in: Real) -> Real:
    """X* = y₁* + y₂*."""
    return sum(directed_fixed_points(r0, cv_out, cv_in)[:2])


def one_sided_action(r0: float, fractions: np.ndarray, rates: np.ndarray) -> float:
    """Exact when only susceptibility, or only infectiousness, varies (Clancy).

    Two equal classes with rates 1 ∓ ε give Directed Eq. 11.
    """
    rates = rates / (fractions @ rates)
    force = brentq(lambda d: r0 * fractions @ (rates / (1 + rates * d)) - 1, 0, r0, xtol=1e-15)
    return float(fractions @ np.log1p(rates * force) - force / r0)


def mixed_coefficient(r0: Real) -> Real:
    """ψ(R0) of Directed Eq. 14. For a small ε_λ, τ is longest at ε_μ = −ψ·ε_λ/2."""
    return 2 * (weak_coefficient(r0) / homogeneous_prevalence(r0) ** 2 - 1)


def directed_weak_action(r0: Real, cv_out: Real, cv_in: Real) -> Real:
    """Directed Eq. 14."""
    spread = cv_out**2 + mixed_coefficient(r0) * cv_out * cv_in + cv_in**2
    return homogeneous_action(r0) - homogeneous_prevalence(r0) ** 2 / 2 * spread


def strong_fixed_points(r0: Real, cv_out: Real, cv_in: Real) -> tuple[Real, Real, Real, Real]:
    """y₁*, y₂*, p₁* and p₂* to first order in δ = 1 − ε_λ: Directed Eq. 17.

    The paper prints the correction to y₁* with the opposite sign, which Eq. 9 contradicts.
    """
    delta, x0, xi = 1 - cv_out, homogeneous_prevalence(r0), r0 - (r0 - 2) * cv_in
    shift = (1 - cv_in) * cv_in * delta / xi
    return (
        x0 * r0 * (1 - cv_in) / (2 * xi) * (1 + r0 * shift / xi),
        x0 / 2 * (1 + shift / (1 + cv_in)),
        -(r0 - 1) * delta / 2,
        -np.log(r0) - (r0 - 1) * (1 - cv_in) / (2 * (1 + cv_in)) * delta,
    )


def strong_coefficient(r0: Real, cv_in: Real) -> Real:
    """(S − S0/2)/δ of Directed Eq. 18, for ε_μ ≥ 0."""
    xi = r0 - (r0 - 2) * cv_in
    bracket = (r0 - 1) ** 2 * r0 + (3 - 4 * r0 + r0**2 + 2 * r0 * np.log(r0)) * cv_in
    return (1 - cv_in) / (4 * r0 * (1 + cv_in) * xi) * bracket


def strong_action(r0: Real, cv_out: Real, cv_in: Real) -> Real:
    """ε_λ near 1: Directed Eq. 18."""
    return homogeneous_action(r0) / 2 + (1 - cv_out) * strong_coefficient(r0, cv_in)


def anticorrelated_fixed_point(r0: Real) -> tuple[Real, Real]:
    """The endemic y of the infectious and the susceptible class as ε_λ = −ε_μ → 1.

    Directed Sec. IV B, for R0 > 2. Below that, the infectious class's y vanishes in the limit.
    """
    return (r0 - 2) / (2 * r0), 0.5
