"""The public home of `theory`, under the name that released manuals give it."""
