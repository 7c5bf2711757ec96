"""Gauss-Legendre Sky Pixelization for CMB temperature and polarization.

>>> import glesp
>>> plan = glesp.Plan(glesp.Grid("N", 65, 130), 32)
>>> maps = plan.polmap(glesp.simulate(glesp.lcdm(32), 42))
>>> glesp.spectra(plan.polalm(maps)).shape
(6, 33)

A sky is an array of shape (n,) for T, (2, n) for Q and U or for E and B, or (3, n) for all.
Coefficients are in healpy's order unless `order="glesp"` is given. Spectra have the shape
(nspec, lmax + 1), and their rows are TT, EE, BB, TE, TB and EB.
"""

import typing as _typing

from . import _calls
from ._calls import *  # noqa: F403
from ._extras import alm_index as alm_index
from ._extras import alm_lm as alm_lm
from ._extras import alm_lmax as alm_lmax
from ._extras import bin_centres as bin_centres
from ._extras import nalm as nalm
from ._front import Front as _Front
from ._library import library_path as library_path
from ._runtime.errors import ArgumentError as ArgumentError
from ._runtime.errors import BadValueError as BadValueError
from ._runtime.errors import FileError as FileError
from ._runtime.errors import FormatError as FormatError
from ._runtime.errors import GlespError as GlespError
from ._runtime.errors import GlespWarning as GlespWarning
from ._runtime.errors import OutOfMemoryError as OutOfMemoryError
from ._runtime.errors import UndeterminedError as UndeterminedError
from ._runtime.errors import notes as notes
from ._views import gnomview as gnomview
from ._views import mollview as mollview

__version__ = _calls.version()

# A type checker cannot work these out, and so takes every name.
if not _typing.TYPE_CHECKING:
    _hidden = {*_calls.__all__, "library_path"} - {*_calls.FRONT}
    _shown = [name for name in dir() if not name.startswith("_") and name not in _hidden]
    __all__ = _Front(_shown, _hidden)

    def __dir__():
        return [*__all__, "__version__"]
