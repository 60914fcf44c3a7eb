"""From a user's file or object to a `Network`, with a report of all that was assumed."""
