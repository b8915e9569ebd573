"""The Compare page: which is higher, or better?"""

from tsboot_ui.explore.panels import recordings

recordings.show()
