"""Importing this does what would take each new process seconds, when it is first needed."""

import io

import numba
from matplotlib.figure import Figure

from service.api.app import create_app

numba.njit(lambda: 0)()  # loads the compiler
Figure().savefig(io.BytesIO(), format="svg")
create_app(None).openapi()  # builds every schema
