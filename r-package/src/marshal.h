/* Conversions between R objects and the engine's values. */
#ifndef NATIVEPEN_MARSHAL_H
#define NATIVEPEN_MARSHAL_H

#define R_NO_REMAP
#include <Rinternals.h>

#include "nativepen.h"

/* Describes `object` without copying its numbers. The description lives until the .Call returns. */
nativepen_value value_from_r(SEXP object);

/* Copies `value` into R's memory. Sparse matrices are filled-in copies of `empty_sparse`, a dgCMatrix. */
SEXP value_to_r(const nativepen_value *value, SEXP empty_sparse);

#endif
