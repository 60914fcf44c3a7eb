"""Networks whose parts cannot all infect each other."""
