import gc
import signal

import pytest


def pytest_collection_finish():
    """Spare the collector the imported libraries, which it would walk for every large graph."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True, scope="session")
def _ctrl_c_raises():
    """A test run in the background inherits a SIGINT that is ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
