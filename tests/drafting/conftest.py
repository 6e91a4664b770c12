import pytest

from tests.drafting.exports import Drafted, log


@pytest.fixture
def drafted(tmp_path):
    """Drafts from one file: the plain log with a dict of more columns, or rows, or text."""

    def draft(columns):
        return Drafted(tmp_path, {"log.csv": log(**columns) if type(columns) is dict else columns})

    return draft
