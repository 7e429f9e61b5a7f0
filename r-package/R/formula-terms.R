# Reading a formula's structure, without evaluating anything.

# Returns
#   response, offsets  expressions
#   intercept          FALSE if the formula removes it
#   variables          named by label: expressions, or the names of columns that `.` stands for
#   terms              named by label: each is list(variables, all_levels), the positions of its variables and whether
#                      each, if a factor, needs a dummy for its first level too
parse_formula <- function(formula, data) {
  if (length(formula) != 3L) refuse("x: the formula needs an outcome on its left, as in y ~ a + b.")
  dot <- abbreviate_dot(formula, setdiff(names(data), all.vars(formula[[2L]])))
  if ("." %in% all.vars(dot$formula[[3L]]) && length(data) == 0L) refuse("data: is needed for the . in the formula.")
  # terms() reads only the names of its data.
  header <- list2DF(lapply(data[nzchar(names(data))], function(column) logical()))
  parsed <- tryCatch(stats::terms(dot$formula, data = header), error = function(error) {
    refuse("x: cannot read the formula: ", conditionMessage(error))
  })
  expressions <- as.list(attr(parsed, "variables"))[-1L]
  coding <- attr(parsed, "factors")
  if (length(coding) == 0L) refuse("x: the formula has no predictors.")
  if (any(coding[1L, ] > 0L)) refuse("x: the outcome, ", variable_label(formula[[2L]]), ", is also a predictor.")

  in_use <- rowSums(coding) > 0L
  check_variables(expressions, in_use, data)
  coding <- coding[in_use, , drop = FALSE]
  groups <- lapply(expressions[in_use], function(expression) {
    as.list((if (is.name(expression)) dot$runs[[as.character(expression)]]) %||% list(expression))
  })
  variables <- unlist(groups, recursive = FALSE)
  names(variables) <- vapply(variables, variable_label, "")
  positions <- split(seq_along(variables), rep(seq_along(groups), lengths(groups)))
  terms <- unlist(lapply(seq_len(ncol(coding)), function(j) expand_term(coding[, j], positions)), recursive = FALSE)
  names(terms) <- vapply(terms, function(term) paste(names(variables)[term$variables], collapse = ":"), "")
  list(
    response = formula[[2L]], offsets = lapply(expressions[attr(parsed, "offset")], `[[`, 2L),
    intercept = attr(parsed, "intercept") == 1L, variables = variables, terms = terms
  )
}

# Two slips that terms() lets through: a misspelt name after a minus sign, and a random effect, read as a logical "or".
check_variables <- function(expressions, in_use, data) {
  removed <- vapply(Filter(is.name, expressions[!in_use][-1L]), as.character, "")
  unknown <- if (length(data) > 0L) setdiff(removed, names(data))
  if (length(unknown) > 0L) refuse("x: the formula removes ", quoted(unknown[1L]), ", which is not a column of data.")
  bar <- Find(function(expression) operator_of(expression) %in% c("|", "||"), expressions[in_use])
  if (!is.null(bar)) refuse("x: random effects, such as ", deparse1(bar), ", are not supported. For \"or\", use I().")
}

# `codes` is a column of the "factors" attribute of terms(). A run of columns gives a term for each.
expand_term <- function(codes, positions) {
  members <- unlist(positions[codes > 0L], use.names = FALSE)
  if (sum(codes > 0L) == 1L) return(lapply(members, function(member) list(variables = member, all_levels = FALSE)))
  list(list(variables = members, all_levels = unname(codes[codes > 0L] == 2L)))
}

# terms() needs memory quadratic in the number of variables, and overflows the stack at some thousands. So where `.` is
# merely added, each run of `columns` that the formula does not otherwise mention is given to it as one name.
abbreviate_dot <- function(formula, columns) {
  unchanged <- list(formula = formula, runs = list())
  mentioned <- all.vars(formula)
  if (!"." %in% mentioned || length(columns) == 0L) return(unchanged)
  is_mentioned <- columns %in% mentioned
  runs <- split(columns, cumsum(is_mentioned | c(TRUE, is_mentioned[-length(columns)])))
  stand_ins <- utils::tail(make.unique(c(mentioned, rep("run", length(runs)))), length(runs))
  is_run <- !vapply(runs, function(run) run[1L] %in% mentioned, NA)
  stand_ins[!is_run] <- unlist(runs[!is_run])
  sum <- Reduce(function(left, right) call("+", left, right), lapply(stand_ins, as.name))
  formula[[3L]] <- replace_added_dot(formula[[3L]], call("(", sum))
  if ("." %in% all.vars(formula[[3L]])) return(unchanged)
  list(formula = formula, runs = stats::setNames(runs, stand_ins)[is_run])
}

replace_added_dot <- function(expression, replacement) {
  if (identical(expression, quote(.))) return(replacement)
  if (operator_of(expression) %in% c("+", "-", "(")) {
    for (i in seq_along(expression)[-1L]) expression[[i]] <- replace_added_dot(expression[[i]], replacement)
  }
  expression
}

variable_label <- function(variable) {
  if (is.call(variable)) deparse1(variable) else as.character(variable)
}
