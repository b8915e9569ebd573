"""Does a statistic differ between independent recordings?"""

from tsboot_core.questions.groups.comparison import MAX_RECORDINGS, compare_groups
from tsboot_core.questions.groups.hypotheses import ChiSquareFit, GroupTest
from tsboot_core.questions.groups.result import GroupComparison, Recording
