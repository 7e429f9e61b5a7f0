"""The examples in the docstrings run, and the docstrings name every parameter."""

import doctest
import inspect
import re

import pytest

import nativepen

PUBLIC = {name: getattr(nativepen, name) for name in nativepen.__all__}
# Methods may come from a private base class.
OWNERS = {
    owner: None
    for member in PUBLIC.values()
    for owner in getattr(member, "__mro__", [member])
    if owner.__module__.startswith("nativepen")
}
EXAMPLES = [
    test for owner in OWNERS for test in doctest.DocTestFinder().find(owner, module=False, globs={}) if test.examples
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda test: test.name)
def test_examples_print_what_they_show(example):
    assert doctest.DocTestRunner().run(example).failed == 0


@pytest.mark.parametrize(
    "name",
    [
        "penglm",
        "cv_penglm",
        "sim_penglm",
        "PenGLMRegressor",
        "PenGLMClassifier",
        "PenCox",
        "PenGLMFit",
        "CVPenGLMBlends",
        "CVPenGLMFit",
        "pengroup",
        "cv_pengroup",
        "sim_pengroup",
        "PenGroupRegressor",
        "PenGroupFit",
        "CVPenGroupFit",
    ],
)
def test_every_parameter_is_described(name):
    headings = re.findall(r"^\w+(?:, \w+)*(?= :|$)", inspect.getdoc(PUBLIC[name]), flags=re.MULTILINE)
    function = PUBLIC[name].__init__ if inspect.isclass(PUBLIC[name]) else PUBLIC[name]
    assert set(inspect.signature(function).parameters) - {"self"} <= set(", ".join(headings).split(", "))


@pytest.mark.parametrize("name", ["penodds", "sim_penodds", "concordance", "PenOdds", "PenOddsFit"])
def test_every_survival_parameter_is_described(name):
    test_every_parameter_is_described(name)


def test_cv_penglm_takes_all_of_penglms_options():
    path, cv = (inspect.signature(function).parameters for function in (nativepen.penglm, nativepen.cv_penglm))
    assert {name: cv[name] for name in path} == dict(path)
