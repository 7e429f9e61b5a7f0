#include "marshal.h"

#include <limits.h>
#include <string.h>

/* From R. Only what the engine cannot read is named here; it is the engine that refuses it. */

/* Classes whose numbers mean nothing without a unit or an origin. */
static const char *const time_classes[] = {"Date",  "POSIXt",  "difftime", "ITime", "times",
                                           "dates", "yearmon", "yearqtr",  NULL};

static nativepen_value *new_values(R_xlen_t count) {
  return (nativepen_value *)R_alloc((size_t)count, sizeof(nativepen_value));
}

static nativepen_value vector_of(int32_t kind, R_xlen_t length, const void *data) {
  return (nativepen_value){
      .kind = kind, .rank = 1, .rows = length, .columns = 1, .row_stride = 1, .column_stride = length, .data = data};
}

static nativepen_value other(const char *type) {
  return (nativepen_value){.kind = NATIVEPEN_OTHER, .rows = 1, .columns = 1, .data = type};
}

static const char *utf8(SEXP string) { return string == NA_STRING ? NULL : Rf_translateCharUTF8(string); }

static const char *class_name(SEXP object) {
  if (Rf_isFunction(object)) return "function";
  SEXP classes = Rf_getAttrib(object, R_ClassSymbol);
  for (int i = 0; i < Rf_length(classes); i++) {
    const char *name = Rf_translateCharUTF8(STRING_ELT(classes, i));
    if (strcmp(name, "AsIs") != 0) return name;
  }
  return Rf_type2char((SEXPTYPE)TYPEOF(object));
}

static int is_time(SEXP object) {
  for (const char *const *name = time_classes; *name; name++)
    if (Rf_inherits(object, *name)) return 1;
  return 0;
}

static nativepen_value strings_from_r(SEXP strings) {
  R_xlen_t count = XLENGTH(strings);
  const char **texts = (const char **)R_alloc((size_t)count, sizeof(char *));
  for (R_xlen_t i = 0; i < count; i++) texts[i] = utf8(STRING_ELT(strings, i));
  return vector_of(NATIVEPEN_STRINGS, count, texts);
}

static const nativepen_value *labels_from_r(SEXP strings) {
  if (TYPEOF(strings) != STRSXP) return NULL;
  nativepen_value *labels = new_values(1);
  *labels = strings_from_r(strings);
  return labels;
}

static const nativepen_value *column_labels(SEXP dimnames) {
  return Rf_length(dimnames) == 2 ? labels_from_r(VECTOR_ELT(dimnames, 1)) : NULL;
}

static void set_shape(nativepen_value *value, SEXP dim) {
  value->rank = 2;
  value->rows = value->column_stride = INTEGER_ELT(dim, 0);
  value->columns = INTEGER_ELT(dim, 1);
}

static nativepen_value array_from_r(SEXP object, nativepen_value value) {
  SEXP dim = Rf_getAttrib(object, R_DimSymbol);
  if (Rf_length(dim) > 2) return other("array of more than two dimensions");
  if (Rf_length(dim) == 2) set_shape(&value, dim);
  if (value.kind == NATIVEPEN_CODED)
    value.labels = labels_from_r(Rf_getAttrib(object, R_LevelsSymbol));
  else if (value.rank == 2)
    value.labels = column_labels(Rf_getAttrib(object, R_DimNamesSymbol));
  else
    value.labels = labels_from_r(Rf_getAttrib(object, R_NamesSymbol));
  return value;
}

static SEXP slot(SEXP object, const char *name) { return R_do_slot(object, Rf_install(name)); }

static nativepen_value sparse_from_r(SEXP matrix) {
  nativepen_value *parts = new_values(3);
  parts[0] = value_from_r(slot(matrix, "p"));
  parts[1] = value_from_r(slot(matrix, "i"));
  parts[2] = value_from_r(slot(matrix, "x"));
  nativepen_value value = {.kind = NATIVEPEN_SPARSE, .data = parts, .labels = column_labels(slot(matrix, "Dimnames"))};
  set_shape(&value, slot(matrix, "Dim"));
  return value;
}

static nativepen_value list_from_r(SEXP list) {
  R_CheckStack();
  R_xlen_t count = XLENGTH(list);
  int is_frame = Rf_inherits(list, "data.frame");
  SEXP names = PROTECT(Rf_getAttrib(list, R_NamesSymbol));
  nativepen_value *items = new_values(count);
  for (R_xlen_t i = 0; i < count; i++) {
    SEXP item = VECTOR_ELT(list, i);
    items[i] = is_frame && TYPEOF(item) == VECSXP ? other(class_name(item)) : value_from_r(item);
    items[i].name = Rf_isNull(names) ? NULL : Rf_translateCharUTF8(STRING_ELT(names, i));
  }
  UNPROTECT(1);
  return vector_of(NATIVEPEN_LIST, count, items);
}

nativepen_value value_from_r(SEXP object) {
  if (Rf_isS4(object)) return Rf_inherits(object, "dgCMatrix") ? sparse_from_r(object) : other(class_name(object));
  if (is_time(object)) return other(class_name(object));
  switch (TYPEOF(object)) {
  case NILSXP:
    return (nativepen_value){.kind = NATIVEPEN_NULL};
  case REALSXP: {
    int32_t kind = Rf_inherits(object, "integer64") ? NATIVEPEN_INT64 : NATIVEPEN_FLOAT64;
    return array_from_r(object, vector_of(kind, XLENGTH(object), REAL_RO(object)));
  }
  case INTSXP: {
    int32_t kind = Rf_isFactor(object) ? NATIVEPEN_CODED : NATIVEPEN_INT32;
    return array_from_r(object, vector_of(kind, XLENGTH(object), INTEGER_RO(object)));
  }
  case LGLSXP:
    return array_from_r(object, vector_of(NATIVEPEN_LOGICAL, XLENGTH(object), LOGICAL_RO(object)));
  case STRSXP:
    return array_from_r(object, strings_from_r(object));
  case VECSXP:
    return Rf_isArray(object) ? other("array of lists") : list_from_r(object);
  default:
    return other(class_name(object));
  }
}

/* To R. A reply's arrays are contiguous and column-major. */

static int as_extent(int64_t count) {
  if (count > INT_MAX) Rf_error("A matrix in the result is too large for R.");
  return (int)count;
}

static SEXP new_array(SEXPTYPE type, const nativepen_value *value) {
  if (value->rank == 2) return Rf_allocMatrix(type, as_extent(value->rows), as_extent(value->columns));
  return Rf_allocVector(type, (R_xlen_t)value->rows);
}

static SEXP numbers_to_r(SEXPTYPE type, const nativepen_value *value) {
  SEXP array = new_array(type, value);
  size_t count = (size_t)XLENGTH(array);
  if (count == 0) return array;
  if (type == REALSXP)
    memcpy(REAL(array), value->data, count * sizeof(double));
  else
    memcpy(type == LGLSXP ? LOGICAL(array) : INTEGER(array), value->data, count * sizeof(int));
  return array;
}

static SEXP strings_to_r(const nativepen_value *value) {
  const char *const *texts = value->data;
  SEXP strings = PROTECT(new_array(STRSXP, value));
  for (R_xlen_t i = 0; i < XLENGTH(strings); i++)
    SET_STRING_ELT(strings, i, texts[i] ? Rf_mkCharCE(texts[i], CE_UTF8) : NA_STRING);
  UNPROTECT(1);
  return strings;
}

static void set_slot(SEXP object, const char *name, SEXP content) {
  PROTECT(content);
  R_do_slot_assign(object, Rf_install(name), content);
  UNPROTECT(1);
}

static SEXP sparse_to_r(const nativepen_value *value, SEXP empty_sparse) {
  const nativepen_value *parts = value->data;
  SEXP matrix = PROTECT(Rf_shallow_duplicate(empty_sparse));
  SEXP dim = PROTECT(Rf_allocVector(INTSXP, 2));
  INTEGER(dim)[0] = as_extent(value->rows);
  INTEGER(dim)[1] = as_extent(value->columns);
  set_slot(matrix, "Dim", dim);
  set_slot(matrix, "p", value_to_r(&parts[0], empty_sparse));
  set_slot(matrix, "i", value_to_r(&parts[1], empty_sparse));
  set_slot(matrix, "x", value_to_r(&parts[2], empty_sparse));
  UNPROTECT(2);
  return matrix;
}

static SEXP list_to_r(const nativepen_value *value, SEXP empty_sparse) {
  const nativepen_value *items = value->data;
  R_xlen_t count = (R_xlen_t)value->rows;
  SEXP list = PROTECT(Rf_allocVector(VECSXP, count));
  SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
  int has_names = 0;
  for (R_xlen_t i = 0; i < count; i++) {
    SET_VECTOR_ELT(list, i, value_to_r(&items[i], empty_sparse));
    if (!items[i].name) continue;
    SET_STRING_ELT(names, i, Rf_mkCharCE(items[i].name, CE_UTF8));
    has_names = 1;
  }
  if (has_names) Rf_setAttrib(list, R_NamesSymbol, names);
  UNPROTECT(2);
  return list;
}

SEXP value_to_r(const nativepen_value *value, SEXP empty_sparse) {
  switch (value->kind) {
  case NATIVEPEN_NULL:
    return R_NilValue;
  case NATIVEPEN_FLOAT64:
    return numbers_to_r(REALSXP, value);
  case NATIVEPEN_INT32:
    return numbers_to_r(INTSXP, value);
  case NATIVEPEN_LOGICAL:
    return numbers_to_r(LGLSXP, value);
  case NATIVEPEN_STRINGS:
    return strings_to_r(value);
  case NATIVEPEN_SPARSE:
    return sparse_to_r(value, empty_sparse);
  case NATIVEPEN_LIST:
    return list_to_r(value, empty_sparse);
  default:
    Rf_error("The engine returned a value of unexpected kind %d.", (int)value->kind);
  }
}
