"""A package, or the `tests` that pyrotd installs would shadow this folder."""
