"""The Slope page: how fast is it rising or falling?"""

from tsboot_ui.shell import question_page

question_page.show("slope")
