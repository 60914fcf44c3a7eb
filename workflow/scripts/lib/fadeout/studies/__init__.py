"""From a config to points, stored results, tables and claims."""
