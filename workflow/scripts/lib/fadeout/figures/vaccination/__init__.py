"""Drawings of Chang, Piraveenan and Prokopenko's figures."""
