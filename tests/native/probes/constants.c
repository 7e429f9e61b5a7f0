/* Uses each kind, stride, spelling and index base as nativepen.h describes it. */
#include "probe.h"

static void encode(const char *key, nativepen_value x) {
  x.name = "x";
  report(key, call("nativepen_encode", LIST(NULL, x)));
}

static void encode_kinds(void) {
  encode("float64", VECTOR(NULL, NATIVEPEN_FLOAT64, double, 1.5, NAN, -2));
  encode("int32", VECTOR(NULL, NATIVEPEN_INT32, int32_t, 7, INT32_MIN, -2));
  encode("int64", VECTOR(NULL, NATIVEPEN_INT64, int64_t, INT64_C(1) << 40, INT64_MIN, INT32_MIN));
  encode("logical", VECTOR(NULL, NATIVEPEN_LOGICAL, int32_t, 1, INT32_MIN, 0));
  encode("strings", LIST(NULL, VECTOR("größe", NATIVEPEN_STRINGS, const char *, "b", NULL, "a", "b")));
  encode("other", LIST(NULL, scalar("when", NATIVEPEN_OTHER, "POSIXct")));
  report("null", call("nativepen_about", LIST(NULL, scalar("threads", NATIVEPEN_NULL, NULL))));

  const double cells[] = {1, 2, 3, 4, 5, 6};
  encode("row_major", (nativepen_value){NULL, NATIVEPEN_FLOAT64, 2, 2, 3, 3, 1, cells, NULL});
  encode("reversed", (nativepen_value){NULL, NATIVEPEN_FLOAT64, 2, 2, 3, -1, -2, cells + 5, NULL});
  encode("repeated", (nativepen_value){NULL, NATIVEPEN_FLOAT64, 2, 2, 3, 1, 0, cells, NULL});
}

static void encode_codes(const char *key, int32_t index_base) {
  nativepen_value levels = VECTOR(NULL, NATIVEPEN_STRINGS, const char *, "low", "high");
  nativepen_value column = VECTOR("dose", NATIVEPEN_CODED, int32_t, index_base + 1, index_base - 1, index_base);
  column.labels = &levels;
  caller.index_base = index_base;
  encode(key, LIST(NULL, column));
  caller.index_base = 0;
}

static void fit_spelt(const char *key, int32_t spelling) {
  outcome data = simulate("gaussian", 20, 10);
  caller.spelling = spelling;
  report(key, call("nativepen_penglm", LIST(NULL, *result(data, "x"), *result(data, "y"), INTEGER("nlambda", 3))));
  caller.spelling = NATIVEPEN_SPELL_C;
  release(data);
}

int main(int argc, char **argv) {
  REQUIRE(argc == 2);
  start(argv[1]);
  encode_kinds();
  encode_codes("coded_from_0", 0);
  encode_codes("coded_from_1", 1);
  fit_spelt("c", NATIVEPEN_SPELL_C);
  fit_spelt("r", NATIVEPEN_SPELL_R);
  fit_spelt("python", NATIVEPEN_SPELL_PYTHON);
}
