"""The Forecast page: what could come next?"""

from tsboot_ui.shell import question_page

question_page.show("futures")
