/* fit LIBRARY FAMILY PENALTY: a cross-validated fit, with sizes that no vector width divides. */
#include "probe.h"

int main(int argc, char **argv) {
  REQUIRE(argc == 4);
  start(argv[1]);
  outcome data = simulate(argv[2], 403, 37);
  report("cv", CROSS_VALIDATE(data, TEXT("family", argv[2]), TEXT("penalty", argv[3]), INTEGER("nlambda", 30),
                              scalar("lambda_min_ratio", NATIVEPEN_FLOAT64, &(double){0.05}),
                              scalar("thresh", NATIVEPEN_FLOAT64, &(double){1e-20})));
}
