"""nativepen.h against the libraries and the two marshallers."""

import ctypes
import runpy

import pytest
from toolbox import CONSTANTS, EXPORTS, HEADER, LEVELS, ROOT, STRUCTS, compile_c, library, library_file, run

PYTHON_ABI = runpy.run_path(str(ROOT / "python-package" / "src" / "nativepen" / "_abi.py"))


@pytest.mark.parametrize("level", LEVELS)
def test_the_header_declares_exactly_the_exported_functions(level):
    lines = [line.split() for line in run("nm", "--dynamic", "--defined-only", library_file(level)).splitlines()]
    assert {name.partition("@")[0] for _, kind, name in lines if kind in "TW"} == set(EXPORTS)


def test_the_r_package_has_the_same_header():
    assert (ROOT / "r-package" / "src" / "nativepen.h").read_bytes() == HEADER.read_bytes()


def test_python_has_the_same_constants():
    numbers = {name: value for name, value in PYTHON_ABI.items() if type(value) is int}
    assert numbers.pop("MISSING_INT64") == -(2**63)
    assert numbers == {name: value for name, value in CONSTANTS.items() if name not in ("SPELL_C", "SPELL_R")}


@pytest.mark.parametrize("struct", ["value", "caller"])
def test_python_lays_out_structs_as_the_compiler_does(struct, tmp_path):
    c_type, python_type = f"nativepen_{struct}", PYTHON_ABI[struct.title()]
    assert [name for name, _ in python_type._fields_] == STRUCTS[c_type]

    claims = [f"sizeof({c_type}) == {ctypes.sizeof(python_type)}"]
    for name in STRUCTS[c_type]:
        field = getattr(python_type, name)
        claims += [f"offsetof({c_type}, {name}) == {field.offset}", f"sizeof((({c_type} *)0)->{name}) == {field.size}"]
    source = tmp_path / "layout.c"
    assertions = "".join(f'_Static_assert({claim}, "{claim}");\n' for claim in claims)
    source.write_text(f'#include <stddef.h>\n#include "nativepen.h"\n{assertions}int main(void) {{}}\n')
    compile_c(source, tmp_path / "layout")


@pytest.fixture(scope="module")
def seen(probe):
    return probe("constants", library())


@pytest.mark.parametrize(
    ("case", "encoded"),
    [
        ("float64", [1.5, None, -2]),
        ("int32", [7, None, -2]),
        ("int64", [2**40, None, -(2**31)]),
        ("logical", [1, None, 0]),
        ("strings", [1, None, 0, 1]),
        ("coded_from_0", [1, None, 0]),
        ("coded_from_1", [1, None, 0]),
        ("row_major", [1, 4, 2, 5, 3, 6]),
        ("reversed", [6, 5, 4, 3, 2, 1]),
        ("repeated", [1, 2, 1, 2, 1, 2]),
    ],
)
def test_the_engine_reads_kinds_missing_values_and_strides_as_declared(seen, case, encoded):
    assert seen[case]["reply"]["error"] is None
    assert seen[case]["reply"]["result"]["x"] == encoded


def test_text_is_utf8_in_both_directions(seen):
    assert seen["strings"]["reply"]["result"]["schema"]["columns"] == ["größe_b"]


def test_a_null_value_is_an_argument_left_out(seen):
    assert seen["null"]["status"] == CONSTANTS["OK"]


def test_another_type_is_refused_by_name(seen):
    assert seen["other"]["status"] == CONSTANTS["BAD_INPUT"]
    assert "POSIXct" in seen["other"]["reply"]["error"]


@pytest.mark.parametrize(
    ("spelling", "names"),
    [("c", {"lambda", "dev_ratio"}), ("r", {"lambda", "dev.ratio"}), ("python", {"lambda_", "dev_ratio"})],
)
def test_results_are_spelt_as_the_caller_asks(seen, spelling, names):
    assert names <= seen[spelling]["reply"]["result"].keys()


def test_a_sparse_result_is_column_starts_then_rows_then_values(seen):
    fit = seen["r"]["reply"]["result"]
    starts, rows, values = fit["beta"]
    assert starts == [sum(fit["df"][:count]) for count in range(len(fit["lambda"]) + 1)]
    assert len(rows) == len(values) == starts[-1] > 0
    assert set(rows) <= set(range(10))
