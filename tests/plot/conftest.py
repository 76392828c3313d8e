import gc

import pytest
from helpers import record


@pytest.fixture(scope="session")
def plain_run():
    """The default run of `record`. It is shared, so its landscape is sampled only once."""
    return record()


@pytest.fixture(scope="module", autouse=True)
def _collect_garbage_less_often():
    """A figure consists of very many small objects, which keep the garbage collector busy."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    yield
    gc.set_threshold(*usual)
