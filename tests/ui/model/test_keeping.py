import pytest

from tsboot_ui.model import keeping
from tsboot_ui.model.analysis import Analysis, File


def upload(size=100, name="a.csv"):
    return Analysis(File(name, b"1" * size)).with_settings(statistic="median")


def test_only_the_same_browser_and_tab_get_it_back():
    keeper = keeping.Keeper()
    keeper.keep("mine", "tab", upload(), 60)
    assert keeper.recall("mine", "tab") == upload()
    assert keeper.recall("yours", "tab") is keeper.recall("mine", "other") is None


def test_it_goes_when_its_time_is_up():
    now = [0]
    keeper = keeping.Keeper(clock=lambda: now[0])
    keeper.keep("mine", "tab", upload(), 60)
    now[0] = 59
    keeper.sweep()
    assert keeper.recall("mine", "tab")
    now[0] = 60
    assert keeper.recall("mine", "tab") is None
    keeper.sweep()
    assert not keeper.holds("mine")


def test_the_oldest_goes_when_there_is_no_room_and_reloads_take_none():
    keeper, mine = keeping.Keeper(max_bytes=250), upload()
    keeper.keep("old", "tab", upload(), 60)
    for tab in "abc":
        keeper.keep("mine", tab, mine, 60)
    assert keeper.holds("old")
    keeper.keep("new", "tab", upload(10).with_options("compare_groups", files=[{"text": "2" * 90}]), 60)
    assert [keeper.holds(browser) for browser in ("old", "mine", "new")] == [False, True, True]


def test_forgetting_takes_every_tab_of_one_browser_and_a_sample_replaces_a_file():
    keeper = keeping.Keeper()
    for browser, tab in (("mine", "a"), ("mine", "b"), ("yours", "a")):
        keeper.keep(browser, tab, upload(), 60)
    keeper.forget("mine")
    assert (keeper.holds("mine"), keeper.holds("yours")) == (False, True)
    keeper.keep("yours", "a", Analysis(), 60)
    assert not keeper.holds("yours")


@pytest.mark.parametrize(("setting", "hours"), [("0", 0), ("0.5", 0.5), ("off", 0), ("nan", 0), ("-1", 0)])
def test_a_server_can_turn_it_off(monkeypatch, setting, hours):
    monkeypatch.setenv("TSBOOT_KEEP_HOURS", setting)
    assert keeping.hours() == hours
