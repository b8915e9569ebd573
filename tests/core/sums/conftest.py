from pathlib import Path

import pytest

PUBLISHED = Path(__file__).parents[4] / "shared" / "data"


@pytest.fixture
def published():
    if not PUBLISHED.is_dir():
        pytest.skip("the published files are not here")
    return PUBLISHED
