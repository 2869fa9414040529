"""The text formats of the strong-motion archives."""
