"""Sources of samples, behind the one protocol in `protocol`."""
