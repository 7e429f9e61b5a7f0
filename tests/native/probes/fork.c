/* fork LIBRARY FORKS PIECES MEGABYTES: forks straight after each of many threaded fits. Each child makes pieces of garbage, and fits too. */
#include "probe.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SECONDS_FOR_A_CHILD = 60, MEGABYTE = 1 << 20 };

/* A column's name becomes a managed string of two bytes a letter, so large that only a full collection frees it. */
static void make_garbage(int pieces, const char *name) {
  for (int i = 0; i < pieces; i++)
    REQUIRE(release(call("nativepen_encode", LIST(NULL, LIST("x", VECTOR(name, NATIVEPEN_FLOAT64, double, 1, 2))))) == NATIVEPEN_OK);
}

static void be_child(outcome data, outcome parents_fit, int pieces, const char *name) {
  alarm(SECONDS_FOR_A_CHILD);
  int threads_before = threads_started;
  make_garbage(pieces, name);
  REQUIRE(same_errors(quick_fit(data, 4), parents_fit));
  REQUIRE(threads_started == threads_before);
  _exit(0);
}

int main(int argc, char **argv) {
  REQUIRE(argc == 5);
  int forks = atoi(argv[2]), pieces = atoi(argv[3]), succeeded = 0, threaded = 0, status = 0;
  size_t letters = atoi(argv[4]) * MEGABYTE / 2;
  char *name = calloc(letters + 1, 1);
  REQUIRE(name);
  memset(name, 'a', letters);

  start(argv[1]);
  outcome data = quick_data();
  make_garbage(pieces, name);
  while (succeeded < forks && status == 0) {
    int threads_before = threads_started;
    outcome fit = quick_fit(data, 4);
    pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) be_child(data, fit, pieces, name);
    REQUIRE(waitpid(child, &status, 0) == child);
    threaded += threads_started > threads_before;
    succeeded += status == 0;
    release(fit);
  }
  if (WIFSIGNALED(status)) fprintf(stderr, "A child %s.\n", WTERMSIG(status) == SIGALRM ? "hung" : strsignal(WTERMSIG(status)));
  REQUIRE(status == 0);
  report_number("succeeded", succeeded);
  report_number("after_threads", threaded);
}
