"""Read the plans that a caller gives: rings, a tour or trees, in any form."""
