"""The Regression page: what drives it?"""

from tsboot_ui.shell import question_page

question_page.show("regression")
