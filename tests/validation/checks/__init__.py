"""The checks: each runs one case through a Trial and yields Results."""
