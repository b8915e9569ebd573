"""The Regression page: what drives it?"""

from tsboot_ui.explore.panels import regression

regression.show()
