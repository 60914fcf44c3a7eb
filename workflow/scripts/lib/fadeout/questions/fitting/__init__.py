"""The infection rate that gives a prevalence."""
