"""The list of samples: a real one for each question, and the simulations in one entry."""

import pytest

from tsboot_ui import questions
from tsboot_ui.model import samples
from tsboot_ui.model.analysis import Analysis, SampleSeries


@pytest.mark.parametrize(("key", "shown"), samples.SHOWS.items())
def test_a_real_sample_answers_its_question_at_once(key, shown):
    analysis = Analysis(SampleSeries(key))
    answer = questions.likeliest(analysis).answer(analysis)
    assert answer.question.key == shown
    assert not [one for one in answer.cautions if one.severity == "warning"]


def test_the_simulations_are_one_entry_and_a_link_still_names_one(open_page):
    app = open_page(query={"sample": "ma2"})
    assert len(app.selectbox(key="sample").options) == len(samples.REAL) + 1
    assert (app.selectbox(key="sample").value, app.selectbox(key="simulation").value) == ("simulated", "ma2")
    app.selectbox(key="simulation").set_value("bilinear").run()
    assert app.session_state.analysis.source == SampleSeries("bilinear")
    app.selectbox(key="sample").set_value("nile").run()
    assert "simulation" not in [box.key for box in app.selectbox]
    app.selectbox(key="sample").set_value("simulated").run()
    assert app.session_state.analysis.source == SampleSeries("ar1")
