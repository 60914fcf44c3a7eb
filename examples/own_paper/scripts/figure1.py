"""ln τ against R0 on two networks, beside the theory for people who mix evenly."""

import matplotlib.pyplot as plt
import numpy as np

import fadeout
from fadeout.extinction import theory

table = fadeout.Results().table("clustering")
assert table["converged"].all(), "Some points did not converge: read the table's notes."

plt.style.use(fadeout.STYLE)
figure, ax = plt.subplots()
for (label, rows), marker in zip(table.groupby("label"), "os", strict=True):
    ax.errorbar(rows["r0"], rows["ln_mte"], rows["ln_mte_se"], fmt=marker, label=label)
r0 = np.linspace(table["r0"].min(), table["r0"].max())
exponent = table["realized_nodes"].max() * theory.homogeneous_action(r0)
ax.plot(r0, exponent, color="black", label="even mixing, $N S_0$")
ax.set(xlabel="$R_0$", ylabel=r"$\ln\tau$")
ax.legend()
figure.savefig(snakemake.output[0])
