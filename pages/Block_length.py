"""The Block length page: what the length does to the variance, and what each rule would choose."""

import streamlit as st

from tsboot_ui import controls, frame
from tsboot_ui.panels import block_length, folds

with frame.page("Block length") as analysis:
    main, side = frame.columns()
    with side:
        controls.statistic()
        length_place = st.container()
        with st.expander("More settings"):
            block_length.more_settings()
    with main, frame.guard():
        with st.container(key="working"):
            longest = block_length.longest(analysis)
        with length_place:
            controls.length(always=True, longest=longest)
        frame.finding(block_length.headline(analysis))
        block_length.variance(analysis)
        block_length.evidence(analysis)
        block_length.trade_off(analysis)
    folds.sources("block-length", block_length.SOURCES)
