/* first_call LIBRARY EXPORT [CASE]: the export is the first thing called in this process. */
#include "probe.h"

static int is(const char *a, const char *b) { return strcmp(a, b) == 0; }

static void call_operation(const char *name, const char *fault) {
  const double one = 1;
  nativepen_value threads = INTEGER("threads", 1), twice[] = {threads, threads}, unread = {0};
  nativepen_value arguments = vector(NULL, NATIVEPEN_LIST, 1, &threads);
  const nativepen_caller *from = &caller;
  const nativepen_value *given = &arguments;
  outcome made = {0};
  nativepen_value **reply = &made.reply;

  if (is(fault, "no_caller")) from = NULL;
  else if (is(fault, "no_arguments")) given = NULL;
  else if (is(fault, "no_place_for_reply")) reply = NULL;
  else if (is(fault, "bad_index_base")) caller.index_base = 2;
  else if (is(fault, "bad_spelling")) caller.spelling = 99;
  else if (is(fault, "not_a_list")) arguments = scalar(NULL, NATIVEPEN_FLOAT64, &one);
  else if (is(fault, "list_without_data")) arguments.data = NULL;
  else if (is(fault, "list_of_negative_length")) arguments.rows = -1;
  else if (is(fault, "repeated_name")) arguments = vector(NULL, NATIVEPEN_LIST, 2, twice);
  else if (is(fault, "unknown_name")) threads.name = "treads";
  else if (is(fault, "name_not_utf8")) threads.name = "\xff\xfe";
  else if (is(fault, "no_name")) threads.name = NULL;
  else if (is(fault, "bad_kind")) threads.kind = 99;
  else if (is(fault, "bad_rank")) threads.rank = 3;
  else if (is(fault, "value_without_data")) threads.data = NULL;
  else if (is(fault, "negative_rows")) threads.rank = 1, threads.rows = -1;
  else if (is(fault, "size_overflows")) threads.rank = 2, threads.rows = threads.columns = INT64_MAX;
  else if (is(fault, "sparse_without_parts")) threads = (nativepen_value){"threads", NATIVEPEN_SPARSE, 2, 1, 1, 1, 1, NULL, &unread};
  else if (is(fault, "list_holds_itself")) threads = vector("threads", NATIVEPEN_LIST, 1, &threads);
  else REQUIRE(is(fault, "well_formed"));

  made.status = ((nativepen_operation *)symbol(name))(from, given, reply);
  report("call", made);
}

int main(int argc, char **argv) {
  REQUIRE(argc >= 3);
  open_library(argv[1]);
  if (is(argv[2], "nativepen_abi_version")) report_number("version", ((int32_t (*)(void))symbol(argv[2]))());
  else if (is(argv[2], "nativepen_free")) report_number("freed", release((outcome){.status = 1, .reply = NULL}));
  else call_operation(argv[2], argv[3]);
}
