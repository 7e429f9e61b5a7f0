"""Results are plain data."""

import copy
import dataclasses
import io
import pickle
from pathlib import Path

import pytest
from numpy.testing import assert_allclose, assert_array_equal

from estimators import CASES
from nativepen import PenGLMClassifier, cv_penglm, sim_penglm
from nativepen._results import FORMAT_VERSION
from support import assert_identical, output_of, trial


class PublicNamesOnly(pickle.Unpickler):
    def find_class(self, module, name):
        assert module == "nativepen" or module.split(".")[0] == "numpy"
        return super().find_class(module, name)


@pytest.fixture
def cv():
    frame, _, y = trial("binomial")
    return cv_penglm(frame, y, family="binomial", penalty="MCP", keep=True, seed=1)


def test_pickles_name_nothing_that_may_move(cv):
    for result in (cv, cv.fit, cv.summary(), sim_penglm(seed=1)):
        assert_identical(PublicNamesOnly(io.BytesIO(pickle.dumps(result))).load(), result)
        assert_identical(copy.deepcopy(result), result)


def test_another_process_predicts_the_same(cv, tmp_path):
    frame, _, y = trial("binomial")
    model = PenGLMClassifier(random_state=1).fit(frame, y)
    path = tmp_path / "saved.pickle"
    path.write_bytes(pickle.dumps((cv, model, frame)))
    script = """
        import pathlib, pickle, sys
        path = pathlib.Path(sys.argv[1])
        cv, model, frame = pickle.loads(path.read_bytes())
        path.write_bytes(pickle.dumps([cv.predict(frame), model.decision_function(frame)]))
    """
    output_of(script, path)
    assert_array_equal(pickle.loads(path.read_bytes()), [cv.predict(frame), model.decision_function(frame)])


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_pickles_of_every_format_still_open(version):
    """The files were written under numpy 1.24 and scipy 1.10. Add one for a new format; never write one again."""
    cv, summary, data = pickle.loads((Path(__file__).parent / "saved" / f"format-{version}.pickle").read_bytes())
    for result in (cv, cv.fit, summary, data):
        assert vars(result).keys() == {field.name for field in dataclasses.fields(result)}
    frame, coded, _ = trial("binomial")
    assert_allclose(cv.fit.predict(frame), cv.fit.a0 + coded @ cv.fit.beta.toarray(), atol=1e-12)
    assert repr(cv.summary()) == repr(summary)


def test_a_later_format_asks_for_an_upgrade(cv):
    with pytest.raises(ValueError, match=r"format 2.*Upgrade"):
        pickle.loads(pickle.dumps(dataclasses.replace(cv.fit, format_version=2)))


@pytest.mark.filterwarnings("ignore::nativepen.NativePenWarning")
@pytest.mark.parametrize("name", CASES)
def test_no_estimator_pickles_a_name_that_may_move(name):
    fit = CASES[name].fit(*CASES[name].data(), **CASES[name].tiny)
    for result in (fit, fit.summary()):
        assert repr(PublicNamesOnly(io.BytesIO(pickle.dumps(result))).load()) == repr(result)
