"""Writes the reference pages from the code, and builds the site into `site`."""

from manual.reference import write_pages
from manual.site import build_site

write_pages()
site = build_site()
print(f"To read the manual with search: python -m http.server --bind 127.0.0.1 --directory {site}")
