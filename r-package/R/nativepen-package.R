#' Fast penalised regression
#'
#' Paths of linear and logistic regressions under the lasso, elastic net, adaptive lasso, MCP and SCAD. Start with
#' [cv.penglm()]; [penglm()] describes the models, and lists where results differ from glmnet's and ncvreg's.
#' [penodds()] selects variables in the proportional-odds survival model.
#'
#' @section Conditions:
#' Errors have the class `nativepen_error`, and one of `nativepen_input_error`, `nativepen_memory_error` (not enough
#' memory) and `nativepen_fault` (a defect in the package). Warnings have the class `nativepen_warning`. Ctrl-C stops
#' a fit with an ordinary interrupt.
#'
#' @section Environment variables:
#' * `NATIVEPEN_THREADS`, or else `OMP_NUM_THREADS`: the default for `threads`. Without them it is the number of cores,
#'   at most 8. Results never depend on it. A forked process, as in [parallel::mclapply()], uses one thread.
#' * `NATIVEPEN_ISA`: `portable`, `avx2` or `avx512`, in place of the best instruction set that the processor can run.
#'   Instruction sets agree to within the convergence tolerance, not to the last bit.
#' * `NATIVEPEN_LIBRARY_DIR`: a directory that holds the engine's libraries, in place of those installed.
#'
#' The last two are read when the package is loaded.
#'
#' @useDynLib nativepen, .registration = TRUE, .fixes = "C_"
#' @importClassesFrom Matrix dgCMatrix
#' @importFrom Matrix sparseMatrix
#' @importFrom stats AIC BIC coef deviance logLik na.fail nobs predict
#' @keywords internal
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance
