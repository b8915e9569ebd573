"""Type names shared by the whole core."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Seed = int | np.random.SeedSequence | np.random.Generator | None
# A tsboot_core.Step. Steps are built on series, warnings and errors, which therefore cannot import them.
PreparingStep = Any

# Called with the share of the work that is done, from 0 to 1. Raising from it stops the work.
Progress = Callable[[float], None]
