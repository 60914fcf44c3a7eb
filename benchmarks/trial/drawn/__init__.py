"""Random cases: a population, an infection, an intervention and a question, from one seed."""
