import pytest
from streamlit import config
from streamlit.testing.v1 import AppTest

from tsboot_ui.model import saving
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings
from tsboot_ui.shell import compute, frame, state


def words(app):
    return " ".join(element.value for element in app.main.markdown)


def upload(app, name, content):
    app.main.file_uploader[0].set_value((name, content, "application/octet-stream")).run()
    assert not app.exception


def all_controls():
    import streamlit as st

    from tsboot_ui.shell import compute, controls, frame

    with frame.page("Bootstrap") as analysis:
        for control in (controls.sample, controls.sample_parameters, controls.statistic, controls.scheme):
            control()
        for control in (controls.scheme_options, controls.length, controls.interval, controls.level):
            control()
        controls.option("bands", "lags", 20, st.slider, "Lags", min_value=1, max_value=50)
        controls.option("report", "threshold", None, st.number_input, "Threshold")
        st.session_state.result = compute.result(analysis)


@pytest.fixture
def script(monkeypatch):
    """Runs a function as a page. It has no other pages to link to."""
    monkeypatch.setattr(frame, "link", lambda *args, **kwargs: None)
    config.set_option("client.showErrorDetails", "none")

    def run(function, **query):
        app = AppTest.from_function(function, default_timeout=120)
        app.query_params.update(query)
        return app.run()

    return run


def test_the_start_page_opens_on_the_lynx_answer(open_page):
    app = open_page()
    assert "The long-run average of lynx is about 1,540 (" in words(app)
    assert len(app.get("plotly_chart")) == 1


def test_a_sample_of_categories_gets_a_proportion(open_page):
    app = open_page()
    app.selectbox(key="sample").set_value("old_faithful").run()
    assert "is about 64.9%" in words(app)  # 194 of the 299 eruptions are long
    app = open_page("Bootstrap", app.session_state.analysis)
    app.text_input(key="statistic.pattern").set_value("medium").run()
    assert "no category" in app.error[0].value
    assert app.text_input(key="statistic.pattern").value == "long"


def test_an_upload_is_answered_and_its_columns_are_offered(open_page):
    app = open_page()
    upload(
        app,
        "two.csv",
        ("year,a,b\n" + "".join(f"{1950 + i},{i % 3},{i * 3 % 5 + 20}\n" for i in range(60))).encode(),
    )
    app.selectbox(key="column").set_value("b").run()
    assert "average of b is about 22" in words(app)


@pytest.mark.parametrize("content", [b"\0\1\2", saving.dumps(Analysis())[:200]], ids=["data", "analysis"])
def test_a_bad_upload_changes_nothing(open_page, content):
    before = Analysis(SampleSeries("ar1"), settings=Settings("median", seed=5))
    app = open_page("Start", before)
    upload(app, "bad.json", content)
    assert app.error and app.session_state.analysis == before
    assert "median of this simulated series" in words(app)


def test_a_constant_series_gets_a_message_and_keeps_its_place(open_page):
    constant = Analysis(File("flat.csv", b"x\n" + b"0.1\n" * 50))
    app = open_page("Start", constant)
    assert "constant" in app.error[0].value
    assert app.session_state.analysis == constant and app.selectbox(key="sample")


def test_controls_change_the_result_and_the_address(script):
    app = script(all_controls)
    app.selectbox(key="scheme").set_value("moving").run()
    app.slider(key="length").set_value(25).run()
    assert repr(app.session_state.result.scheme).startswith("Moving(block_length=25")
    assert app.selectbox(key="length_rule").value == "by_hand"
    assert not any("Calibrated" in label for label in app.selectbox(key="interval").options)
    app.selectbox(key="length_rule").set_value("politis").run()
    assert app.slider(key="length").value == 22
    assert script(all_controls, **app.query_params).session_state.analysis == app.session_state.analysis


def test_an_error_can_be_undone(script):
    app = script(all_controls, statistic="autocorrelation")
    app.number_input(key="statistic.autocorrelation.lag").set_value(500).run()
    assert app.error[0].value != state.UNEXPECTED
    app.button(key="undo").click().run()
    assert not app.error and app.number_input(key="statistic.autocorrelation.lag").value == 1


@pytest.mark.parametrize("text", ["51", "2.5", "true", "many", "[3]"])
def test_a_page_s_bad_option_falls_back_with_a_notice(script, text):
    app = script(all_controls, **{"bands.lags": text})
    assert app.slider(key="bands.lags").value == 20
    assert "back at its default" in app.warning[0].value


def test_a_bug_shows_no_traceback(script):
    def broken():
        from tsboot_ui.shell import frame

        with frame.page("Data"):
            raise KeyError("private detail")

    app = script(broken)
    assert not app.exception and [error.value for error in app.error] == [state.UNEXPECTED]


def test_stopped_work_stays_stopped_until_it_is_started_again(script, monkeypatch):
    def slow():
        import streamlit as st

        from tsboot_ui.shell import compute, frame

        with frame.page("Data"), compute.progress("Counting", "job") as report:
            report(0.5)
            if st.session_state.setdefault("hang", True):
                st.stop()  # leaves the page as a visitor sees it midway
            st.markdown("finished")

    monkeypatch.setattr(compute, "QUIET_SECONDS", 0)
    app = script(slow)
    app.session_state.hang = False
    app.button(key="stop-job").click().run()
    assert "Stopped" in app.info[0].value and "finished" not in words(app.run())
    assert "finished" in words(app.button(key="resume").click().run())


def test_a_length_at_the_end_of_the_slider_can_still_grow(script):
    app = script(all_controls, sample="ar1", length="300", **{"sample.n": "900"})
    assert app.slider(key="length").max > 300
