/* A cross-validated lasso through the C interface.
 *
 *     ./run build
 *     cc bindings/example.c -ldl -o example && ./example artifacts/native
 */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "nativepen.h"

#define COUNT(array) ((int64_t)(sizeof(array) / sizeof *(array)))

static void *engine;

static void fail(const char *message) {
  fprintf(stderr, "%s\n", message);
  exit(EXIT_FAILURE);
}

static void *symbol(const char *name) {
  void *address = dlsym(engine, name);
  if (!address) fail(dlerror());
  return address;
}

static nativepen_value scalar(const char *name, int32_t kind, const void *data) {
  return (nativepen_value){.name = name, .kind = kind, .rank = 0, .rows = 1, .columns = 1, .data = data};
}

static const nativepen_value *field(const nativepen_value *list, const char *name) {
  const nativepen_value *items = list->data;
  for (int64_t i = 0; i < list->rows; i++)
    if (strcmp(items[i].name, name) == 0) return &items[i];
  fail("The reply lacks a field.");
  return NULL;
}

static const char *text(const nativepen_value *strings, int64_t i) { return ((const char *const *)strings->data)[i]; }

static const nativepen_value *result(const nativepen_value *reply) { return field(reply, "result"); }

/* Every reply must be freed, whatever the status. */
static void free_reply(nativepen_value *reply) { ((void (*)(nativepen_value *))symbol("nativepen_free"))(reply); }

static int32_t try_call(const char *operation, const nativepen_value *arguments, int64_t count, nativepen_value **reply) {
  const nativepen_caller caller = {.index_base = 0, .spelling = NATIVEPEN_SPELL_C};
  const nativepen_value list = {.kind = NATIVEPEN_LIST, .rank = 1, .rows = count, .columns = 1, .row_stride = 1, .data = arguments};
  int32_t status = ((nativepen_operation *)symbol(operation))(&caller, &list, reply);
  if (!*reply) fail("Out of memory.");
  const nativepen_value *warnings = field(*reply, "warnings");
  for (int64_t i = 0; i < warnings->rows; i++) fprintf(stderr, "Warning: %s\n", text(warnings, i));
  return status;
}

static nativepen_value *call(const char *operation, const nativepen_value *arguments, int64_t count) {
  nativepen_value *reply;
  if (try_call(operation, arguments, count, &reply) != NATIVEPEN_OK) fail(text(field(reply, "error"), 0));
  return reply;
}

/* Makes this library the engine, and gives its reply to nativepen_about. */
static nativepen_value *load(const char *folder, const char *instruction_set) {
  char path[4096];
  snprintf(path, sizeof path, "%s/libnativepen-%s.so", folder, instruction_set);
  engine = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!engine) fail(dlerror());
  if (((int32_t (*)(void))symbol("nativepen_abi_version"))() != NATIVEPEN_ABI_VERSION) fail("The library does not match nativepen.h.");
  return call("nativepen_about", NULL, 0);
}

/* The portable library runs anywhere, and names the one that suits this processor. */
static void load_best(const char *folder) {
  char wanted[32];
  nativepen_value *about = load(folder, "portable");
  snprintf(wanted, sizeof wanted, "%s", text(field(result(about), "instruction_set_wanted"), 0));
  free_reply(about);

  about = load(folder, wanted);
  printf("Instruction set: %s\n", text(field(result(about), "instruction_set"), 0));
  free_reply(about);
}

static void print_fit(const nativepen_value *cv, const double *true_beta) {
  int32_t best = *(const int32_t *)field(cv, "index")->data;
  const double *lambda = field(cv, "lambda")->data, *cvm = field(cv, "cvm")->data;
  printf("Best lambda: %.10g\nMean squared error: %.10g\n\ncolumn  estimate     truth\n", lambda[best], cvm[best]);

  const nativepen_value *beta = field(field(cv, "fit"), "beta")->data;
  const int32_t *starts = beta[0].data, *rows = beta[1].data;
  const double *values = beta[2].data;
  for (int32_t k = starts[best]; k < starts[best + 1]; k++) printf("%6d %9.5f %9.5f\n", rows[k], values[k], true_beta[rows[k]]);
}

int main(int argc, char **argv) {
  if (argc != 2) fail("Usage: example <folder that holds the libraries>");
  load_best(argv[1]);

  const int32_t n = 500, p = 20, nonzero = 3, seed = 1;
  const nativepen_value design[] = {scalar("n", NATIVEPEN_INT32, &n), scalar("p", NATIVEPEN_INT32, &p),
                                    scalar("nonzero", NATIVEPEN_INT32, &nonzero), scalar("seed", NATIVEPEN_INT32, &seed)};
  nativepen_value *data = call("nativepen_sim_penglm", design, COUNT(design));

  /* A value from one reply can be an argument of the next call. */
  double alpha = 1;
  const nativepen_value problem[] = {*field(result(data), "x"), *field(result(data), "y"),
                                     scalar("alpha", NATIVEPEN_FLOAT64, &alpha), scalar("seed", NATIVEPEN_INT32, &seed)};
  nativepen_value *cv = call("nativepen_cv_penglm", problem, COUNT(problem));
  print_fit(result(cv), field(result(data), "beta")->data);
  free_reply(cv);

  /* A mistake comes back as a status and a message. */
  alpha = 2;
  if (try_call("nativepen_cv_penglm", problem, COUNT(problem), &cv) == NATIVEPEN_BAD_INPUT)
    printf("\nRefused: %s\n", text(field(cv, "error"), 0));
  free_reply(cv);

  free_reply(data);
  return EXIT_SUCCESS;
}
