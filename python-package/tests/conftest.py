import matplotlib
import pytest
from hypothesis import settings
from matplotlib import pyplot

from support import FAMILIES

matplotlib.use("Agg")
settings.register_profile("repeatable", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("repeatable")


@pytest.fixture(params=FAMILIES)
def family(request):
    return request.param


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")
