"""What the block length does to the variance, and how to choose it."""

from tsboot_core.block_length.advice import LengthAdvice, advise_length
from tsboot_core.block_length.curves import CURVES, VarianceCurve, variance_curve
from tsboot_core.block_length.nppi import NPPIEvidence
from tsboot_core.block_length.plug_in import PlugInEvidence
from tsboot_core.block_length.rules import EquationEvidence, FlatTopEvidence, SubsampleEvidence
from tsboot_core.block_length.selection import SELECTORS, Selection, select_block_length
from tsboot_core.block_length.trade_off import ErrorCurve, error_curve
