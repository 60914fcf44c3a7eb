"""The parts of the command line: options, progress, answers and failures."""
