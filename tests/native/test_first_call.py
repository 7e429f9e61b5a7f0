"""An export that needs the runtime before the runtime is ready aborts, so each call here has a new process."""

import pytest
from toolbox import CONSTANTS, EXPORTS, OPERATIONS, library

FAULTS = [
    "no_caller",
    "no_arguments",
    "bad_index_base",
    "bad_spelling",
    "not_a_list",
    "list_without_data",
    "list_of_negative_length",
    "repeated_name",
    "unknown_name",
    "name_not_utf8",
    "no_name",
    "bad_kind",
    "bad_rank",
    "value_without_data",
    "negative_rows",
    "size_overflows",
    "sparse_without_parts",
    "list_holds_itself",
]


def test_the_exports_that_are_not_operations(probe):
    assert set(EXPORTS) - set(OPERATIONS) == {"nativepen_abi_version", "nativepen_free"}
    assert probe("first_call", library(), "nativepen_abi_version") == {"version": CONSTANTS["ABI_VERSION"]}
    assert probe("first_call", library(), "nativepen_free") == {"freed": 1}


@pytest.mark.parametrize("operation", OPERATIONS)
def test_a_well_formed_call_gets_a_result_or_a_request_for_arguments(probe, operation):
    call = probe("first_call", library(), operation, "well_formed")["call"]
    reply = call["reply"]
    assert list(reply) == ["result", "warnings", "error"]
    assert call["status"] == CONSTANTS["OK" if reply["result"] else "BAD_INPUT"]
    assert (reply["error"] is None) == (reply["result"] is not None)


@pytest.mark.parametrize("fault", FAULTS)
def test_every_operation_refuses_a_malformed_call(probe, fault):
    for operation in OPERATIONS:
        call = probe("first_call", library(), operation, fault)["call"]
        assert call["status"] == CONSTANTS["BAD_INPUT"], (operation, call)
        assert call["reply"]["result"] is None
        assert call["reply"]["error"]


def test_every_operation_refuses_a_call_with_no_place_for_the_reply(probe):
    for operation in OPERATIONS:
        call = probe("first_call", library(), operation, "no_place_for_reply")["call"]
        assert call["status"] == CONSTANTS["BAD_INPUT"], operation
