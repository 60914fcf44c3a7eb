"""The drawings of the assortativity paper."""
