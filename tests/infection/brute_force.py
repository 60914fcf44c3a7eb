"""The master equation over every node's state, for any table. It shares no code with fadeout."""

from itertools import product

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigs, expm_multiply


class EveryState:
    """Only the configurations with a case are listed, so extinction is a loss."""

    def __init__(self, table, rates, recovery):
        names = sorted({name for move in table.moves for name in (move.source, move.target)})
        every = product(names, repeat=len(recovery))
        self.table, self.states = table, [each for each in every if set(each) & set(table.cases)]
        self.number = {each: place for place, each in enumerate(self.states)}
        generator = sparse.dok_array((len(self.states),) * 2)
        for state, place in self.number.items():
            infectious = [name in table.infectious for name in state]
            for node, name in enumerate(state):
                moves = [
                    (move.target, (recovery[node] if move.follows_recovery else 1) / move.mean_time)
                    for move in table.moves
                    if move.source == name
                ]
                moves += [(table.after_infection, rates[infectious, node].sum())] * (name == "S")
                for target, rate in moves:
                    generator[place, place] -= rate
                    if (after := (*state[:node], target, *state[node + 1 :])) in self.number:
                        generator[self.number[after], place] += rate
        self.generator = generator.tocsc()

    def after(self, state, time):
        start = np.eye(len(self.states))[self.number[state]]
        return expm_multiply(self.generator * time, start)

    def long_run(self):
        """ln τ, and the prevalence in the QSD."""
        (decay,), mode = eigs(self.generator, 1, sigma=0, v0=np.ones(len(self.states)))
        shares = [np.isin(state, self.table.infectious).mean() for state in self.states]
        return -np.log(-decay.real), (shares @ mode[:, 0] / mode.sum()).real
