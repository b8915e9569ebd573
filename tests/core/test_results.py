import copy
import pickle
from dataclasses import dataclass

import tsboot_core as tb
from tsboot_core.cautions import Caution
from tsboot_core.results import Estimate, Result


@dataclass(frozen=True)
class Several(Result):
    rows: tuple
    confidence_level: float = 0.9
    explanation: str = "By hand."
    warnings: tuple = (Caution("It <i>rises</i>.", "trend", tb.Detrend()),)

    @property
    def estimates(self):
        return self.rows


def test_a_caution_keeps_its_kind_and_remedy_when_copied():
    caution = Caution("It rises.", "trend", tb.Detrend())
    for other in (pickle.loads(pickle.dumps(caution)), copy.deepcopy(caution)):
        assert (other, other.kind, other.remedy) == ("It rises.", "trend", tb.Detrend())
    assert (caution.about("A"), caution.about("A").kind) == ("A: It rises.", "trend")


def test_a_result_prints_in_a_few_lines_and_tables_every_row():
    result = Several(tuple(Estimate(f"lag {k}", k, k - 1, k + 1) for k in range(50)))
    assert len(repr(result).splitlines()) == 7
    assert "trend" in repr(result) and "Warning: It <i>rises</i>." in result.summary()
    assert result.to_frame().loc["lag 49", "high"] == 50


def test_limits_far_from_zero_print_apart():
    assert repr(Estimate("mean", 1e9, 1e9 - 0.25, 1e9 + 0.25)) == (
        "mean: 1000000000, from 999999999.75 to 1000000000.25"
    )


def test_names_stay_text_in_a_notebook():
    html = Several((Estimate("<script>", 1, 0, 2),))._repr_html_()
    assert "&lt;script&gt;" in html and "<script>" not in html and "<i>" not in html
