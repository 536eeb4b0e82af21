import logging

import pytest
from hypothesis import settings

from calcreport.render.complaints import HARMLESS

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=200)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_unexpected_log_lines(request, caplog):
    """A warning that a test does not ask to see fails it."""
    yield
    if "caplog" not in request.function.__code__.co_varnames:
        lines = [each.getMessage() for each in caplog.get_records("call") if each.levelno >= logging.WARNING]
        assert [line for line in lines if not line.startswith(HARMLESS)] == []
