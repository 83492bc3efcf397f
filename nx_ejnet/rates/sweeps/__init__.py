"""A start for rings on fast groups and slow links: each ring sweeps a group, and steps on to the next."""
