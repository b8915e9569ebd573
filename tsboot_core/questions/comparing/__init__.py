"""Which kind of comparison suits some series, and which two of them differ most."""

from tsboot_core.questions.comparing.design import choose_design, share_times
from tsboot_core.questions.comparing.gaps import Gap, group_gap, ranked_gap
from tsboot_core.questions.erasure import without_erasing
