/* Counts the threads that calls start and leave running, and stops a threaded fit from the callback. */
#include "probe.h"

enum { CALLS_TO_SEE = 4 };

typedef struct {
  pthread_t thread;
  int runtime_threads, calls_with_workers, calls_after_stopping, calls_elsewhere, out_of_order;
  double done;
} record;

/* Stops after a few calls made while workers were running, however long they take to start. */
static int32_t watch(void *state, double done) {
  record *seen = state;
  seen->calls_elsewhere += !pthread_equal(pthread_self(), seen->thread);
  seen->out_of_order += !(seen->done <= done && done <= 1);
  seen->done = done;
  if (seen->calls_with_workers == CALLS_TO_SEE) seen->calls_after_stopping++;
  else seen->calls_with_workers += threads_running > seen->runtime_threads;
  return seen->calls_with_workers == CALLS_TO_SEE;
}

int main(int argc, char **argv) {
  REQUIRE(argc == 2);
  start(argv[1]);
  const int runtime_threads = threads_running;
  outcome quick = quick_data(), slow = slow_data(), tiny = simulate("gaussian", 30, 10);

  int before = threads_started;
  outcome serial = quick_fit(quick, 1);
  report_number("started_by_serial_fit", threads_started - before);

  before = threads_started;
  REQUIRE(release(call("nativepen_penglm", LIST(NULL, *result(tiny, "x"), *result(tiny, "y"), INTEGER("threads", 4)))) == NATIVEPEN_OK);
  report_number("started_by_tiny_fit", threads_started - before);

  before = threads_started;
  outcome threaded = quick_fit(quick, 4);
  report_number("left_by_threaded_fit", threads_running - runtime_threads);
  report_number("started_by_threaded_fit", threads_started - before);
  report_number("threaded_equals_serial", same_errors(serial, threaded));

  record seen = {.thread = pthread_self(), .runtime_threads = runtime_threads};
  caller.progress = watch;
  caller.state = &seen;
  outcome stopped = slow_fit(slow, 4);
  report_number("left_by_stopped_fit", threads_running - runtime_threads);
  report("stopped", stopped);
  report_number("calls_with_workers", seen.calls_with_workers);
  report_number("calls_after_stopping", seen.calls_after_stopping);
  report_number("calls_elsewhere", seen.calls_elsewhere);
  report_number("progress_out_of_order", seen.out_of_order);

  caller.progress = NULL;
  report_number("usable_after_stop", same_errors(serial, quick_fit(quick, 4)));
}
