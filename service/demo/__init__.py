"""The demonstration: three simulated towers, and a running commentary on them."""
