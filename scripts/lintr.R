# Lints every R file in the repository.
folders <- setdiff(list.dirs(recursive = FALSE, full.names = FALSE), c(".git", "artifacts", "dist"))
files <- list.files(folders, pattern = "[.]R$", recursive = TRUE, full.names = TRUE)
files <- files[basename(dirname(files)) != "_problems"] # testthat writes these when a test fails.
stopifnot(length(files) > 0L)
lints <- unlist(lapply(files, lintr::lint), recursive = FALSE)
for (found in lints) print(found)
message(length(lints), " lints in ", length(files), " files")
quit(status = as.integer(length(lints) > 0L))
