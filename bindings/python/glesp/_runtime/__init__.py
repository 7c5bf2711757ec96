"""What the generated functions are made of. Julia and IDL have helpers of the same names."""

from .arrays import *  # noqa: F403
from .errors import *  # noqa: F403
from .foreign import *  # noqa: F403
from .handles import *  # noqa: F403
from .shapes import *  # noqa: F403
from .values import *  # noqa: F403
