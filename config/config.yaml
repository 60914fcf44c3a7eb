# The default run: every figure of the four papers, at their network sizes, with few realisations.
# docs/config.md describes each key. Any list in a study is a sweep axis.

seed: 1
# run: [directed, assortativity/fig04]   # only these papers, figures or studies
data: data # where input files are looked for, after the working folder

studies:
