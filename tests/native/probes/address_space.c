/* address_space LIBRARY [too_large]: measures a threaded fit, perhaps after two requests for tens of gigabytes. */
#include "probe.h"

enum { ROWS = 100000, COLUMNS = 50000 };

static void ask_too_much(void) {
  report("large_result", simulate("gaussian", 40000, COLUMNS));

  /* Overlapping columns make a huge matrix from little memory. It is of integers, so the engine must copy it. */
  static int32_t cells[2 * ROWS + COLUMNS];
  for (size_t i = 0; i < sizeof cells / sizeof *cells; i++) cells[i] = rand() % 100;
  nativepen_value x = {"x", NATIVEPEN_INT32, 2, ROWS, COLUMNS, 2, 1, cells, NULL};
  report("large_copy", call("nativepen_penglm", LIST(NULL, x, vector("y", NATIVEPEN_INT32, ROWS, cells))));
}

int main(int argc, char **argv) {
  REQUIRE(argc >= 2);
  start(argv[1]);
  if (argc > 2) ask_too_much();
  report("fit", quick_fit(quick_data(), 2));
  report_number("peak_bytes", process_bytes("VmPeak:"));
}
