"""Type names shared by the whole core."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Seed = int | np.random.SeedSequence | np.random.Generator | None

# Called with the share of the work that is done, from 0 to 1. Raising from it stops the work.
Progress = Callable[[float], None]
