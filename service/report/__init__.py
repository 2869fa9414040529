"""One event as a printable page that needs no other file."""

from service.report.page import POLICY, render
from service.report.subject import Subject, stored

__all__ = ["POLICY", "Subject", "render", "stored"]
