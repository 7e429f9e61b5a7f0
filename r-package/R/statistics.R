# How results vary over replicates.

# Each row's `mean`, `sd` and five `quartiles` (from the least value to the greatest), without NA.
row_statistics <- function(values) {
  statistics <- lapply(call_engine("row_statistics", list(values = values)), nan_as_na)
  names(statistics$mean) <- rownames(values)
  statistics
}
