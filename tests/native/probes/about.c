/* Loads every library named into one process, and asks each about itself. */
#include "probe.h"

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    open_library(argv[i]);
    report(argv[i], call("nativepen_about", NO_ARGUMENTS));
  }
}
