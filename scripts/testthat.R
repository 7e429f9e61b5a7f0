# Runs the installed R package's tests, and writes a JUnit report to the file named by the first argument. A second
# argument picks test files by name.
library(testthat)

invisible(compiler::enableJIT(0L)) # Compiling code that runs once costs more than it saves.
Sys.setenv(NOT_CRAN = "true")
reporters <- list(SummaryReporter$new(), JunitReporter$new(file = commandArgs(TRUE)[[1L]]))
test_dir(
  file.path("r-package", "tests", "testthat"),
  filter = if (length(commandArgs(TRUE)) > 1L) commandArgs(TRUE)[[2L]],
  package = "nativepen", load_package = "installed", reporter = MultiReporter$new(reporters)
)
