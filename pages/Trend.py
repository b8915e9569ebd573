"""The Trend page: do the mean and the spread change, or only wander?"""

from tsboot_ui.shell import question_page

question_page.show("trend")
