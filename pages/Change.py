"""The Change page: did it change at a date?"""

from tsboot_ui.shell import question_page

question_page.show("change")
