# From the values of a formula's variables to the engine's frame. Main effects go as they are; interactions are
# products of the columns that the engine makes from their variables.

# `used` is given when fitting: a level seen only in rows that the fit leaves out must get no column.
build_terms <- function(design, values, name, used = NULL) {
  is_built <- vapply(design$terms, function(term) length(term$variables) > 1L || term$all_levels, NA)
  members <- lapply(design$terms, `[[`, "variables")
  columns <- lapply(members, function(member) values[member[1L]])
  schema <- NULL
  if (any(is_built)) {
    needed <- sort(unique(unlist(members[is_built])))
    frame <- as_frame(without_unused_levels(values[needed], used), name)
    encoded <- call_engine("encode", list(x = frame, schema = design$schema, renamed = list(x = name)))
    schema <- encoded$schema
    columns[is_built] <- lapply(design$terms[is_built], function(term) {
      blocks <- Map(variable_columns, match(term$variables, needed), term$all_levels, MoreArgs = list(encoded))
      Reduce(multiply_columns, blocks)
    })
  }
  x <- as_frame(do.call(c, unname(columns)), name)
  list(x = x, schema = schema, term_columns = lapply(columns[is_built], names))
}

# Rows that will not be used take the values of one that will, or stay missing so that they are still dropped.
without_unused_levels <- function(values, used) {
  if (all(used) || !any(used)) return(values)
  rows <- replace(seq_along(used), !used, which.max(used))
  rows[!is_complete_row(values)] <- NA
  lapply(values, take_rows, rows)
}

# The columns of one encoded variable, as a named list.
variable_columns <- function(variable, all_levels, encoded) {
  schema <- encoded$schema
  positions <- sum(schema$widths[seq_len(variable - 1L)]) + seq_len(schema$widths[variable])
  columns <- stats::setNames(lapply(positions, function(j) encoded$x[, j]), schema$columns[positions])
  levels <- schema$levels[[variable]]
  if (!all_levels || is.null(levels)) return(columns)
  dummies <- columns[seq_along(levels[-1L])]
  first <- 1 - Reduce(`+`, dummies, 0 * columns[[1L]])
  c(stats::setNames(list(first), paste0(schema$variables[variable], levels[1L])), dummies)
}

# The left factor varies fastest, as in model.matrix().
multiply_columns <- function(left, right) {
  pairs <- list(rep(left, times = length(right)), rep(right, each = length(left)))
  stats::setNames(Map(`*`, pairs[[1L]], pairs[[2L]]), paste(names(pairs[[1L]]), names(pairs[[2L]]), sep = ":"))
}

# Without an intercept, the first factor's dummies take its place, as in lm().
give_first_factor_all_levels <- function(terms, values) {
  is_factor <- vapply(values, function(value) is.factor(value) || is.character(value), NA)
  first <- Position(function(term) any(is_factor[term$variables]), terms)
  if (!is.na(first)) terms[[first]]$all_levels[which.max(is_factor[terms[[first]]$variables])] <- TRUE
  terms
}

# Lets an interaction's label, such as "age:sex", stand for its columns wherever columns are named.
spread_term_names <- function(arguments, term_columns) {
  spread <- function(names) lapply(names, function(name) term_columns[[name]] %||% name)
  if (length(term_columns) == 0L) return(arguments)
  for (name in c("exclude", "unpenalized")) {
    if (is.character(arguments[[name]])) arguments[[name]] <- unlist(spread(arguments[[name]]))
  }
  for (name in c("penalty.factor", "init", "lower.limits", "upper.limits")) {
    columns <- spread(names(arguments[[name]]))
    if (length(columns) == 0L) next
    arguments[[name]] <- stats::setNames(rep(arguments[[name]], lengths(columns)), unlist(columns))
  }
  arguments
}

# The engine sees each column of an interaction as a variable, so they are given their term's group here.
spread_term_groups <- function(arguments) {
  interactions <- arguments[["design"]]$term_columns
  if (length(interactions) == 0L) return(arguments)
  terms <- names(arguments[["x"]])
  terms[match(unlist(interactions), terms)] <- rep(names(interactions), lengths(interactions))
  terms <- factor(terms, unique(terms))
  group <- arguments[["group"]]
  if (is.null(group)) {
    arguments[["group"]] <- terms
  } else if (length(group) == nlevels(terms)) {
    arguments[["group"]] <- group[if (setequal(names(group), terms)) as.character(terms) else as.integer(terms)]
    arguments[["group.columns"]] <- NULL
  }
  arguments
}
