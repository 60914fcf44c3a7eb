"""What users ask: how long it lasts, by when it is gone, who is at risk, and what ends it."""
