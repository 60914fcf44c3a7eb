"""Every number that sets the size of an error, or decides whether a value is doubted.

Numbers that only size or steer the work stay with their methods, since a poor choice of those costs
time and not truth. Each section names the trial that justifies it, which is run by `python -m`. Run
it again after any change here, and `benchmarks.trial` on seeds that you have not tuned on.
"""

# Any comparison. Trial: benchmarks.power.

#: A difference of this many standard errors is taken as real.
SIGNIFICANT = 3.0
#: Where every node is tested, chance differences are larger: for prevalences, and for take-off.
SIGNIFICANT_AMONG_NODES, SIGNIFICANT_IN_TAKEOFF = 6.0, 5.0

# The flux to extinction, in kmc and we. Trials: benchmarks.ablation and benchmarks.power.

#: The burn-in lasts this many times as long as the flux took to arrive, and at most this share of
#: the run.
BURN_IN_FACTOR, LONGEST_BURN_IN = 1.5, 0.6
#: The fewest blocks of time to average over. Fewer will do if each is a whole, long cycle.
FEWEST_BLOCKS, FEWEST_CYCLES = 8, 4
#: An average is unreliable if in effect it rests on fewer blocks than this, or if their tail index
#: is above this.
FEWEST_EFFECTIVE_BLOCKS, HEAVIEST_FLUX_TAIL = 16, 0.7
#: At this death rate, replacing the dead leaves a bias, which is kept well below the target. No
#: error under this share of the target is then claimed.
FREQUENT_DEATHS, RESTART_ERROR = 1e-3, 0.5
#: A run stops as soon as its error is small enough, which favours errors that are small by luck.
#: The error of `we` is widened by the first, or by the second with few runs or among communities.
WE_WIDENING, WE_BURSTY_WIDENING = 1.1, 1.25
#: With several routes to extinction, the shortest runs of `we` scatter by this much, whatever they
#: report. So none claims less than this, or than this share of its target.
WE_SHORT_RUN_ERROR, WE_LEAST_SHARE = 0.25, 0.75
#: `we_published` needs in effect this many runs, and its start may take this share of the error.
PUBLISHED_FEWEST_RUNS, PUBLISHED_START_SHARE = 6, 0.7

# Splitting, in guided and learned. Trials: benchmarks.ablation and benchmarks.coverage.

#: Fewer effective ancestors than the first give no reliable error. From the second number of
#: ancestors, a tail index is good to about 0.1.
FEWEST_ANCESTORS, ANCESTORS_FOR_A_TAIL = 40, 300
#: A tail index widens the error from the first value on, where a variance ceases to exist, and is
#: a fault from the second.
WIDE_TAIL, HEAVY_TAIL = 0.5, 0.8
#: The widening for each unit of tail index. Where communities wait longer than the last number for
#: each other, a wide tail hides whole routes, and the second applies.
TAIL_WIDENING, SLOW_TAIL_WIDENING, SLOW_TAIL_WAIT = 2.0, 5.0, 10.0
#: Both methods neglect the time of the way down, which is about this many relaxation times. As a
#: share of τ, that may be at most this share of the target.
DESCENT_RELAXATIONS, DESCENT_SHARE = 10, 1 / 3
#: The share of its walkers that `learned` may give up on.
MOST_STALLED = 0.01
#: Below this effective share of a level's walkers, the tilt of `guided` does not suit the network.
GUIDED_LEAST_SHARE = 0.2
#: With fewer runs than the first, `guided` claims no smaller error than its walkers can be expected
#: to give. In effect it needs at least the second.
GUIDED_ENOUGH_RUNS, GUIDED_FEWEST_RUNS = 24, 8
#: From this target up, a few small runs will do, which claim no smaller error than the second.
GUIDED_ROUGH_TARGET, GUIDED_ROUGH_ERROR = 3.0, 1.5
#: Its runs draw on the same plain simulation, so results scatter this much more than the runs do.
GUIDED_WIDENING = 1.1

# What the network's shape says. Trial: benchmarks.trial, also with --listed and --simulated.

#: A mode whose eigenvalue is above this sustains the infection, or nearly.
SUSTAINING_EIGENVALUE = 0.95
#: A community that keeps less of its barrier than this cannot die much before or after the rest.
#: The classes of a school keep 0.4 and more. The degree classes of a random graph keep under 0.1,
#: but as much at an assortativity of 0.7, where they do die one after another.
INDEPENDENT_BARRIER = 0.2
#: The largest share of the leading eigenvector's square that one node may hold, for `guided`.
HUB_SHARE = 0.2
#: Waits between communities, in natural time. The first is as long as the fall to extinction.
#: Splitting must sit through several waits on every way down, and beyond the second no laptop can.
NOTICED_WAIT, LONGEST_WAIT = 2.0, 400.0
#: Mean-field lifetimes, and so the waits, can be this many times too short.
WAIT_SHORTFALL = 4.0
#: Two like communities, of which one feeds the other, leave ln τ too high by about 0.8 τ/t, which
#: counts as two errors.
LINGERING = 0.4
#: Groups too weak to count as communities last up to this long, and show as a second eigenvalue
#: above this share of the first. Only below this τ are runs so brief that they matter.
WEAK_LIFETIME, RIVAL_EIGENVALUE, SHORT_LIFETIME = 10.0, 0.4, 1000.0
#: The bias of the largest of several noisy values, over what adding their noise again does to it;
#: and the standard error of that bias, as a share of it.
SELECTION_FACTOR, SELECTION_ERROR = 1.7, 0.6
#: The standard error of the log of a mean-field rate of reinfection.
MEAN_FIELD_IMPORT_ERROR = 0.5

# The reduced model, fitted to exact solutions. Trial: benchmarks.trial --method communities.

#: Its error in ln τ has these factors on ρT, on ρT for each unit of unevenness, and on (ρT)².
FIRST_ORDER, FIRST_ORDER_IF_UNEVEN, SECOND_ORDER = 0.04, 0.5, 0.35
#: Its factors on a community's growth time over its life, and on exports from failed outbreaks.
BREVITY, SPILL = 0.1, 0.1
#: Tries along one arc overlap, which lowers its imports by up to this share of its rate.
ARC_OVERLAP = 0.7
#: The share of an import that is missed within each phase of a cycle, and with timed contacts.
PHASED_IMPORT_ERROR, TIMED_IMPORT_ERROR = 0.02, 1.0

# The passes. Trials: benchmarks.coverage and benchmarks.trial, both with --method passes.

#: A chain's passes for an error that can be trusted, and the same among slow communities.
LEAST_PASSES, LEAST_SLOW_PASSES = 26, 100
#: Extinction is not rare if the top chain's endemic runs die this often, and so often for each pass
#: besides.
PASSES_DEATHS, PASSES_DEATHS_EACH = 5, 0.2
#: Below the top, communities may wait this long. That is five times the limit at the top, since
#: only a stretch of the integral is affected.
PASSES_LONGEST_WAIT = 2000.0
#: The error of ln τ at the anchor, from only one run that outlived its time and one that did not.
ROUGH_ANCHOR_ERROR = 1.5
#: On towns and random graphs the first slopes are low by this share, which fades by a factor of e
#: in 3.3 passes. That is the same for every chain, so it counts as an error, with a slower fading.
START_BIAS, START_FADING = 0.25, 4.0
#: On towns and lattices, this many passes or fewer are worth one independent pass. Below the second
#: number the batches are too short to show that, so no less is assumed.
USUAL_CORRELATION, FEW_PASSES = 4.0, 200
#: With no slow communities, an imbalance within this many errors is taken for noise. Where they
#: are joined through relays, ln τ has read low by up to the second number of imbalances.
IMBALANCE_NOISE, RELAYED_IMBALANCES = 2.0, 3.0
#: Where τ is not far above a pass's width, a slope is low by this share of width / τ: 1.1 on a
#: large clique, and 1.3 on a small one and a star. That is made up for, with this relative error.
SHALLOWNESS, SHALLOW_ERROR = 1.2, 0.6

# Chances and the fit of β. Trial: benchmarks.trial, with --question and --without.

#: About this many outbreaks in one word are worth one independent outbreak.
OUTBREAKS_SHARING = 6
#: A chance, or a prevalence as a share of itself, is off by about this share of what is left of
#: the start.
START_EFFECT = 0.2
#: When in its cycle an infection dies is known to about this share of the cycle, or this if unseen.
PHASE_ERROR, UNSEEN_PHASE_ERROR = 0.1, 0.5
#: The prevalence's slope in ln β is trusted to this share, so a correction along it adds as much
#: of itself to the error.
FIT_SLOPE_ERROR = 0.1
