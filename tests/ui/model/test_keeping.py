from dataclasses import replace

import pytest

from tsboot_ui.model import keeping
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.history import History


def upload(size=100, name="a.csv"):
    return History(Analysis(File(name, b"1" * size)).with_settings(statistic="median"))


def test_only_the_same_browser_gets_its_tabs_back_and_the_last_used_comes_first():
    keeper = keeping.Keeper()
    for tab in ("a", "b", "a"):
        keeper.keep(keeper.browser("mine"), tab, upload(name=tab), 60)
    assert list(keeper.tabs(keeper.browser("mine")).items()) == [(tab, upload(name=tab)) for tab in "ab"]
    assert keeper.tabs(keeper.browser("yours")) == {}


def test_only_what_an_address_cannot_hold_is_kept():
    keeper, lynx = keeping.Keeper(), Analysis()
    changed = History().changed(lynx.with_settings(seed=1), "")
    for tab, history in enumerate(
        [History(), History(replace(lynx, pins=(lynx,))), changed, changed.undone()]
    ):
        keeper.keep(keeper.browser("mine"), tab, history, 60)
    assert set(keeper.tabs(keeper.browser("mine"))) == {1, 2, 3}


def test_it_goes_when_its_time_is_up():
    now = [0]
    keeper = keeping.Keeper(clock=lambda: now[0])
    keeper.keep(mine := keeper.browser("mine"), "tab", upload(), 60)
    now[0] = 59
    keeper.sweep()
    assert keeper.tabs(mine)
    now[0] = 60
    assert not keeper.tabs(mine)
    keeper.sweep()
    now[0] = 0
    assert not keeper.tabs(mine)


def test_the_oldest_goes_when_there_is_no_room_and_reloads_take_none():
    keeper, work = keeping.Keeper(max_bytes=250), upload()
    old, mine, new = map(keeper.browser, ("old", "mine", "new"))
    keeper.keep(old, "tab", upload(), 60)
    for tab in "abc":
        keeper.keep(mine, tab, work, 60)
    assert keeper.tabs(old)
    left_behind = History(upload(10).now.with_options("files", added={"b": "2" * 90})).changed(Analysis(), "")
    keeper.keep(new, "tab", left_behind, 60)
    assert [bool(keeper.tabs(browser)) for browser in (old, mine, new)] == [False, True, True]


def test_forgetting_takes_every_tab_of_one_browser_and_none_can_store_again():
    keeper = keeping.Keeper()
    first, second, yours = map(keeper.browser, ("mine", "mine", "yours"))
    for browser, tab in ((first, "a"), (second, "b"), (yours, "a")):
        keeper.keep(browser, tab, upload(), 60)
    keeper.forget(first)
    keeper.keep(second, "b", upload(), 60)
    next_person = keeper.browser("mine")
    assert not keeper.tabs(next_person) and keeper.tabs(yours)
    keeper.keep(next_person, "c", upload(), 60)
    assert list(keeper.tabs(next_person)) == ["c"] and not keeper.tabs(second)


@pytest.mark.parametrize(("setting", "hours"), [("0", 0), ("0.5", 0.5), ("off", 0), ("nan", 0), ("-1", 0)])
def test_a_server_can_turn_it_off(monkeypatch, setting, hours):
    monkeypatch.setenv("TSBOOT_KEEP_HOURS", setting)
    assert keeping.hours() == hours
