"""Tools that make the manual: its reference pages, its plots and its site."""
