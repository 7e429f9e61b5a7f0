/* Calls any operation of the engine by name. R may longjmp before the call and after it, but never across it. */
#include <stdio.h>

#include "loader.h"
#include "marshal.h"

#include <R_ext/GraphicsEngine.h> /* Rf_onintr */
#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

typedef struct {
  SEXP show_progress; /* a function of the share done, or NULL */
  double done;
  SEXP error_box; /* a list of one: an error raised while polling, as by setTimeLimit() */
  int stopped;
} poll_state;

typedef struct {
  nativepen_value *reply;
  void (*release)(nativepen_value *);
  SEXP empty_sparse;
} reply_state;

static loader_function find_function(void *library, const char *name) {
  loader_function function = library ? loader_find(library, name) : NULL;
  if (!function) Rf_error("The NativePen library has no function %s. Install nativepen again.", name);
  return function;
}

static SEXP open_library(SEXP path) {
  const char *file = Rf_translateChar(Rf_asChar(path));
  void *library = loader_open(file);
  if (!library) Rf_error("Cannot load %s: %s", file, loader_error());
  int version = ((int32_t (*)(void))find_function(library, "nativepen_abi_version"))();
  if (version != NATIVEPEN_ABI_VERSION)
    Rf_error("%s has interface version %d, but this package needs %d. Install nativepen again.", file, version,
             NATIVEPEN_ABI_VERSION);
  return R_MakeExternalPtr(library, R_NilValue, R_NilValue);
}

static SEXP poll_r(void *data) {
  poll_state *poll = data;
  R_CheckUserInterrupt();
  if (!Rf_isNull(poll->show_progress)) {
    SEXP done = PROTECT(Rf_ScalarReal(poll->done));
    Rf_eval(PROTECT(Rf_lang2(poll->show_progress, done)), R_BaseEnv);
    UNPROTECT(2);
  }
  return R_NilValue;
}

static SEXP keep_error(SEXP error, void *data) {
  ((poll_state *)data)->stopped = 1;
  return error;
}

static void poll_keeping_error(void *data) {
  poll_state *poll = data;
  SET_VECTOR_ELT(poll->error_box, 0, R_tryCatchError(poll_r, poll, keep_error, poll));
}

static int32_t on_progress(void *data, double done) {
  poll_state *poll = data;
  poll->done = done;
  if (!poll->stopped && !R_ToplevelExec(poll_keeping_error, poll)) poll->stopped = 1;
  return poll->stopped;
}

static SEXP copy_reply(void *data) {
  reply_state *state = data;
  return state->reply ? value_to_r(state->reply, state->empty_sparse) : R_NilValue;
}

static void free_reply(void *data) {
  reply_state *state = data;
  if (state->reply) state->release(state->reply);
}

/* Raises, now that the engine has returned, whatever stopped it. A Ctrl-C counts even if the work was finished. */
static void resume_stop(const poll_state *poll) {
  SEXP error = VECTOR_ELT(poll->error_box, 0);
  if (Rf_isNull(error)) {
    Rf_onintr();
  } else {
    Rf_eval(PROTECT(Rf_lang2(Rf_install("stop"), error)), R_BaseEnv);
    UNPROTECT(1);
  }
}

/* Returns list(status, reply), where the reply is NULL if there was no memory for it. */
static SEXP call_operation(SEXP library, SEXP name, SEXP arguments, SEXP show_progress, SEXP empty_sparse) {
  char symbol[128];
  snprintf(symbol, sizeof symbol, "nativepen_%s", CHAR(Rf_asChar(name)));
  void *handle = R_ExternalPtrAddr(library);
  nativepen_operation *operation = (nativepen_operation *)find_function(handle, symbol);
  reply_state reply = {NULL, (void (*)(nativepen_value *))find_function(handle, "nativepen_free"), empty_sparse};

  SEXP outcome = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"status", "reply", ""}));
  poll_state poll = {.show_progress = show_progress, .error_box = PROTECT(Rf_allocVector(VECSXP, 1))};
  nativepen_caller caller = {.index_base = 1, .spelling = NATIVEPEN_SPELL_R, .progress = on_progress, .state = &poll};
  nativepen_value values = value_from_r(arguments);

  int32_t status = operation(&caller, &values, &reply.reply);

  SET_VECTOR_ELT(outcome, 1, R_ExecWithCleanup(copy_reply, &reply, free_reply, &reply));
  SET_VECTOR_ELT(outcome, 0, Rf_ScalarInteger(status));
  if (poll.stopped) resume_stop(&poll);
  UNPROTECT(2);
  return outcome;
}

static const R_CallMethodDef routines[] = {{"open_library", (DL_FUNC)(loader_function)open_library, 1},
                                           {"call_operation", (DL_FUNC)(loader_function)call_operation, 5},
                                           {NULL, NULL, 0}};

void attribute_visible R_init_nativepen(DllInfo *dll) {
  R_registerRoutines(dll, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
}
