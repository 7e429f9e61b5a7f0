import functools
import json
from pathlib import Path

import pytest
from toolbox import compile_c, run


@pytest.fixture(scope="session")
def probe(tmp_path_factory):
    """Run one of the programs in probes/, and give its lines of JSON as one dict."""
    folder = tmp_path_factory.mktemp("probes")

    @functools.cache
    def program(name):
        return compile_c(Path(__file__).parent / "probes" / f"{name}.c", folder / name, "-pthread", "-rdynamic", "-lm")

    def run_probe(name, *arguments, launcher=(), **variables):
        lines = run(*launcher, program(name), *arguments, **variables).splitlines()
        return {key: value for line in lines for key, value in json.loads(line).items()}

    return run_probe
