"""What every call shares: its arguments, its budget of time and steps, its limits, and the loop for "max"."""
