"""One library for each instruction set: what each holds and needs, which is chosen, and that they agree."""

import re

import pytest
from toolbox import BEST, CONSTANTS, IS_X86, LEVELS, RUNNABLE, library, library_file, run


def ask_portable(probe, **variables):
    return probe("about", library("portable"), **variables)[str(library("portable"))]


@pytest.mark.parametrize("level", LEVELS)
def test_a_library_needs_only_the_c_runtime(level):
    headers = run("objdump", "--private-headers", library_file(level))
    needed = {name for name in re.findall(r"NEEDED +(\S+)", headers) if not name.startswith("ld-linux")}
    assert needed == {"libc.so.6", "libm.so.6"}
    assert not re.search(r"\b(RPATH|RUNPATH)\b", headers)


@pytest.mark.skipif(not IS_X86, reason="only x86-64 has several levels")
@pytest.mark.parametrize(("level", "widest"), [("portable", None), ("avx2", "ymm"), ("avx512", "zmm")])
def test_a_library_holds_fused_multiply_adds_of_its_own_width(level, widest):
    code = run("objdump", "--disassemble", "--no-show-raw-insn", "--section=__managedcode", library_file(level))
    assert re.search(r"\tv?mulpd ", code)
    registers = re.findall(r"\tvfn?madd\d+pd .*%([yz]mm)\d+\n", code)
    assert max(registers, default=None) == widest


def test_libraries_in_one_process_are_not_confused(probe):
    seen = probe("about", *map(library, RUNNABLE))
    assert [call["reply"]["result"]["instruction_set"] for call in seen.values()] == RUNNABLE


def test_the_best_level_of_this_processor_is_wanted(probe):
    about = ask_portable(probe)["reply"]["result"]
    assert about["instruction_set_wanted"] == BEST
    assert sorted(about["instruction_sets"]) == sorted(RUNNABLE)


@pytest.mark.parametrize("level", RUNNABLE)
def test_the_environment_chooses_a_level(probe, level):
    assert ask_portable(probe, NATIVEPEN_ISA=level)["reply"]["result"]["instruction_set_wanted"] == level


@pytest.mark.parametrize("level", [level for level in ("sse9", "avx2", "avx512") if level not in RUNNABLE])
def test_a_level_that_cannot_run_is_an_error(probe, level):
    call = ask_portable(probe, NATIVEPEN_ISA=level)
    assert call["status"] == CONSTANTS["BAD_INPUT"]
    assert "NATIVEPEN_ISA" in call["reply"]["error"]
    assert level in call["reply"]["error"]


@pytest.mark.parametrize("level", LEVELS[1:])
@pytest.mark.parametrize(("family", "penalty"), [("gaussian", "lasso"), ("gaussian", "MCP"), ("binomial", "lasso")])
def test_a_level_agrees_with_the_portable_one(probe, level, family, penalty):
    cv, portable = (
        probe("fit", library(name), family, penalty)["cv"]["reply"]["result"] for name in (level, "portable")
    )
    assert cv["index"] == portable["index"]
    assert cv["lambda"] == pytest.approx(portable["lambda"], rel=1e-12)
    assert cv["cvm"] == pytest.approx(portable["cvm"], rel=1e-7)
    (*pattern, values), (*portable_pattern, portable_values) = cv["fit"]["beta"], portable["fit"]["beta"]
    assert pattern == portable_pattern
    assert values == pytest.approx(portable_values, abs=1e-7)
