"""The Block length page: what the length does to the variance, and what each rule would choose."""

import streamlit as st

from tsboot_ui.explore.panels import block_length
from tsboot_ui.shell import controls, folds, frame

with frame.page("Block length") as analysis:
    main, side = frame.columns()
    with side:
        block_length.scale()
        controls.statistic()
        length_place = st.container(gap="xsmall")
        with st.expander("More settings"):
            block_length.more_settings()
    study = None
    with main, frame.guard():
        study = block_length.study(analysis)
        block_length.variance(analysis, study)
    with length_place:
        controls.length(always=True, longest=study.longest if study else None)
        frame.note(block_length.advice(analysis))
    if study:
        block_length.onward(analysis, study)
        block_length.evidence(study)
        block_length.trade_off(study)
    folds.sources("block-length", block_length.SOURCES)
