/* leaks LIBRARY fits|errors|stops COUNT: how much memory grows over that many calls, after as many to warm up. */
#include "probe.h"

#include <malloc.h>

static int32_t stop(void *state, double done) {
  (void)state, (void)done;
  return 1;
}

static void repeat(const char *what, outcome data, int count) {
  for (int i = 0; i < count; i++) {
    if (strcmp(what, "fits") == 0) REQUIRE(release(quick_fit(data, 2)) == NATIVEPEN_OK);
    else if (strcmp(what, "stops") == 0) REQUIRE(release(slow_fit(data, 2)) == NATIVEPEN_STOPPED);
    else REQUIRE(release(CROSS_VALIDATE(data, TEXT("family", "binomial"))) == NATIVEPEN_BAD_INPUT);
  }
}

/* Unlike resident memory, this counts blocks that were never written to. */
static double malloc_bytes(void) {
  struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

int main(int argc, char **argv) {
  REQUIRE(argc == 4);
  start(argv[1]);
  const int count = atoi(argv[3]), stopping = strcmp(argv[2], "stops") == 0;
  outcome data = stopping ? slow_data() : quick_data();
  if (stopping) caller.progress = stop;

  repeat(argv[2], data, count);
  double allocated = malloc_bytes(), resident = process_bytes("VmRSS:");
  repeat(argv[2], data, count);
  report_number("malloc_growth", malloc_bytes() - allocated);
  report_number("resident_growth", process_bytes("VmRSS:") - resident);
}
