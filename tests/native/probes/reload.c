/* Fits, unloads and loads again, as R's dyn.unload and devtools::load_all do. */
#include "probe.h"

int main(int argc, char **argv) {
  REQUIRE(argc == 2);
  for (int round = 0; round < 5; round++) {
    start(argv[1]);
    outcome data = quick_data();
    report(round ? "last" : "first", quick_fit(data, 2));
    release(data);
    REQUIRE(dlclose(library) == 0);
  }
  report_number("still_loaded", dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD) != NULL);
}
