import gc


def pytest_collection_finish():
    """Spare the collector the imported libraries, which it would walk for every large graph."""
    gc.freeze()
    gc.set_threshold(50_000)
