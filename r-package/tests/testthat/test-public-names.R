# What is public stays so. After adding a name, add to public.txt the line that this test shows.

test_that("exports and methods have the arguments and defaults that are recorded", {
  space <- asNamespace("nativepen")
  methods <- getNamespaceInfo(space, "S3methods")
  functions <- sort(c(getNamespaceExports(space), paste(methods[, 1L], methods[, 2L], sep = ".")), method = "radix")
  usage <- function(name) {
    # The others are generics of other packages.
    defaults <- if (exists(name, space, inherits = FALSE)) vapply(formals(get(name, space)), deparse1, "")
    paste0(name, "(", toString(paste0(names(defaults), ifelse(nzchar(defaults), " = ", ""), defaults)), ")")
  }
  expect_identical(vapply(functions, usage, "", USE.NAMES = FALSE), readLines(test_path("public.txt")))
})
