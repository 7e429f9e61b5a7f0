/* NativePen's C interface. README.md, beside this file, lists each operation's arguments and results. */
#ifndef NATIVEPEN_H
#define NATIVEPEN_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define NATIVEPEN_ABI_VERSION 1

/* What a value's `data` points to. */
enum {
  NATIVEPEN_NULL = 0,    /* nothing: as if the argument were left out */
  NATIVEPEN_FLOAT64 = 1, /* double; NaN is missing */
  NATIVEPEN_INT32 = 2,   /* int32_t; INT32_MIN is missing */
  NATIVEPEN_INT64 = 3,   /* int64_t; INT64_MIN is missing */
  NATIVEPEN_LOGICAL = 4, /* int32_t, 0 or 1; INT32_MIN is missing */
  NATIVEPEN_STRINGS = 5, /* const char *, UTF-8 and NUL-terminated; NULL is missing */
  NATIVEPEN_CODED = 6,   /* int32_t positions in `labels`, counted from the index base; anything lower is missing */
  NATIVEPEN_SPARSE = 7,  /* three nativepen_value: column starts and row indices (from 0; INT32 or INT64), then values */
  NATIVEPEN_LIST = 8,    /* `rows` nativepen_value; a data frame is a list of named columns */
  NATIVEPEN_OTHER = 9    /* one UTF-8 string (not a pointer to one) naming a type that has no kind, for the error message */
};

typedef struct nativepen_value {
  const char *name; /* UTF-8; NULL for an unnamed value */
  int32_t kind;
  int32_t rank; /* 0 for a scalar, 1 for a vector, 2 for a matrix */
  int64_t rows; /* a scalar has 1 row; a scalar or a vector has 1 column */
  int64_t columns;
  int64_t row_stride; /* in elements; either stride may be negative or 0 */
  int64_t column_stride;
  const void *data;                     /* aligned for its element type, and never written to */
  const struct nativepen_value *labels; /* STRINGS or NULL: a matrix's column names, a vector's names, a coded column's levels */
} nativepen_value;

/* How the names of arguments and results are spelt, in lists and in messages. */
enum {
  NATIVEPEN_SPELL_C = 0,     /* lambda, lambda_min_ratio */
  NATIVEPEN_SPELL_R = 1,     /* lambda, lambda.min.ratio */
  NATIVEPEN_SPELL_PYTHON = 2 /* lambda_, lambda_min_ratio */
};

/* Called on the caller's thread only, about every 0.1 s, with the share of the work done (0 to 1).
   Return 0 to go on, anything else to stop. It must return: no longjmp and no exception. */
typedef int32_t (*nativepen_progress)(void *state, double done);

typedef struct nativepen_caller {
  int32_t index_base; /* 0 or 1: the number of the first row, column and level */
  int32_t spelling;
  nativepen_progress progress; /* may be NULL */
  void *state;                 /* handed to `progress` */
} nativepen_caller;

/* An operation's status. */
enum {
  NATIVEPEN_OK = 0,
  NATIVEPEN_BAD_INPUT = 1,
  NATIVEPEN_STOPPED = 2,
  NATIVEPEN_OUT_OF_MEMORY = 3,
  NATIVEPEN_FAULT = 4 /* a defect in NativePen */
};

/* `arguments` is a LIST of named values. Whatever the status, `*reply` becomes a LIST of three, to be given to nativepen_free:
   "result" (a LIST, or NULL on failure), "warnings" (STRINGS) and "error" (one string, or NULL on success).
   `*reply` is a null pointer only if there was no memory even for that. */
typedef int32_t nativepen_operation(const nativepen_caller *caller, const nativepen_value *arguments, nativepen_value **reply);

int32_t nativepen_abi_version(void);
void nativepen_free(nativepen_value *reply);

nativepen_operation nativepen_about;
nativepen_operation nativepen_encode;
nativepen_operation nativepen_concordance;

nativepen_operation nativepen_penglm_baseline;
nativepen_operation nativepen_cox_curves;

nativepen_operation nativepen_expo_lod;
nativepen_operation nativepen_expo_log;
nativepen_operation nativepen_expo_lipid;
nativepen_operation nativepen_expo_screen;
nativepen_operation nativepen_expo_predict;
nativepen_operation nativepen_expo_correlations;

nativepen_operation nativepen_discnet;
nativepen_operation nativepen_discnet_mi;
nativepen_operation nativepen_discnet_predict;
nativepen_operation nativepen_discnet_terms;
nativepen_operation nativepen_sim_discnet;

nativepen_operation nativepen_penglm;
nativepen_operation nativepen_cv_penglm;
nativepen_operation nativepen_penglm_predict;
nativepen_operation nativepen_penglm_rows;
nativepen_operation nativepen_penglm_folds;
nativepen_operation nativepen_penglm_refit;
nativepen_operation nativepen_penglm_residuals;
nativepen_operation nativepen_penglm_assess;
nativepen_operation nativepen_penglm_roc;
nativepen_operation nativepen_penglm_confusion;
nativepen_operation nativepen_penglm_mfdr;
nativepen_operation nativepen_penglm_summary;
nativepen_operation nativepen_sim_penglm;

nativepen_operation nativepen_pengroup;
nativepen_operation nativepen_cv_pengroup;
nativepen_operation nativepen_pengroup_splits;
nativepen_operation nativepen_pengroup_predict;
nativepen_operation nativepen_pengroup_residuals;
nativepen_operation nativepen_pengroup_baseline;
nativepen_operation nativepen_sim_pengroup;

nativepen_operation nativepen_smrt;
nativepen_operation nativepen_smrt_test;
nativepen_operation nativepen_smrt_confint;
nativepen_operation nativepen_smrt_predict;
nativepen_operation nativepen_smrt_concordance;
nativepen_operation nativepen_sim_smrt;

nativepen_operation nativepen_psnr;
nativepen_operation nativepen_cv_psnr;
nativepen_operation nativepen_psnr_stagewise;
nativepen_operation nativepen_psnr_coef;
nativepen_operation nativepen_psnr_predict;
nativepen_operation nativepen_psnr_roc;
nativepen_operation nativepen_psnr_odds;
nativepen_operation nativepen_sim_psnr;

nativepen_operation nativepen_penodds;
nativepen_operation nativepen_penodds_predict;
nativepen_operation nativepen_sim_penodds;

nativepen_operation nativepen_stability;
nativepen_operation nativepen_validate_fit;
nativepen_operation nativepen_imputed_fit;
nativepen_operation nativepen_imputed_mean;
nativepen_operation nativepen_row_statistics;

#ifdef __cplusplus
}
#endif

#endif
