"""The drawings of the weighted-ensemble paper."""
