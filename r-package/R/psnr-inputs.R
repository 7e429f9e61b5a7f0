# The arguments of psnr() and its relatives, as the engine reads them.

resolve_psnr <- function(arguments) {
  arguments <- spell_choices(spell_choices(arguments, psnr, c("link", "criterion")), psnr_stagewise, "method")
  arguments <- resolve_data(resolve_na_action(arguments), used = staged_rows)
  if (any(c("intercept", "offset") %in% names(arguments))) {
    refuse("x: every stage has its own intercept, so the formula can neither remove it nor hold an offset.")
  }
  check_treatment_terms(arguments[["treatment"]], arguments[["design"]])
  with_order(arguments)
}

# Odds ratios and the recommended arm come from switching the treatment, which other terms would not follow.
check_treatment_terms <- function(treatment, design) {
  if (!is.character(treatment) || !isTRUE(treatment %in% names(design$variables))) return(invisible())
  sources <- lapply(design$variables, function(one) if (is.character(one)) one else free_variables(one))
  follows <- vapply(sources, function(names) any(names %in% sources[[treatment]]), NA)
  others <- setdiff(names(Filter(function(term) any(follows[term$variables]), design$terms)), treatment)
  if (length(others) > 0L) {
    refuse("treatment: the term ", quoted(others[1L]), " also uses it. Give its interactions in modifiers instead.")
  }
}

# Only the first stage's result can be missing: in the later ones, NA has a meaning.
staged_rows <- function(arguments) {
  y <- arguments[["y"]]
  if (NCOL(y) > 1L) arguments[["y"]] <- y[, 1L, drop = TRUE]
  used_rows(arguments)
}

# The engine sees a factor's levels, but not whether they are ordered.
with_order <- function(arguments) {
  replace(arguments, "ordered", any(vapply(as_parts(arguments[["y"]]), is.ordered, NA)))
}

with_fold_seed <- function(arguments) {
  if (is.null(arguments[["foldid"]])) with_seed(arguments) else arguments
}
