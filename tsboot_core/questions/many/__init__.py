"""An interval for each of many series, and which of them are best."""

from tsboot_core.questions.many.best import DIRECTIONS, can_be_ranked
from tsboot_core.questions.many.each import bootstrap_each
from tsboot_core.questions.many.result import ManySeries
