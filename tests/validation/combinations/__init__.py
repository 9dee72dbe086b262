"""The sweep of combinations: tiny cases drawn over the whole schema, and what must hold for any of them."""
