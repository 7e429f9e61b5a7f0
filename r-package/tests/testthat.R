library(testthat)
library(nativepen)

test_check("nativepen")
