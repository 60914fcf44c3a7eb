"""The method `passes`: ln τ as the integral of its slope in ln β, from an easier β."""
