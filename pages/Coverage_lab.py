"""The Coverage lab page."""

import streamlit as st

from tsboot_ui.learn.lab import results, setup
from tsboot_ui.shell import frame, status_line

with frame.page("Coverage lab", status=False) as analysis:
    header = st.container(key="lab-header")
    main, side = frame.columns()
    with side:
        make_study = setup.choose(analysis)
    with main, frame.guard():
        study = make_study()
        with header:
            status_line.badges(setup.summary(study, analysis))
        results.show(study, analysis.source.name)
