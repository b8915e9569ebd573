"""The Paired comparison page: which of two is better, or higher?"""

from tsboot_ui.shell import question_page

question_page.show("paired")
