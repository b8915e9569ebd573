"""The Compare page: which is higher, or better?"""

from tsboot_ui.explore.panels import recordings
from tsboot_ui.shell import forms, question_page

forms.switch(forms.shown("Compare").key)  # a saved file may have asked it under a retired key
question_page.show("compare", beside=recordings.uploader, below=recordings.membership)
