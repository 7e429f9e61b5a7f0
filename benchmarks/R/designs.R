# Twenty effects of 0.5 and -0.5 in turn. Every pair of columns has correlation rho, as in Friedman, Hastie and
# Tibshirani (2010), which is harder for coordinate descent than a correlation that decays.
equicorrelated <- function(n, p, rho, family) {
  set.seed(1)
  x <- sqrt(1 - rho) * matrix(rnorm(n * p), n) + sqrt(rho) * rnorm(n)
  eta <- drop(x[, 1:20] %*% rep(c(0.5, -0.5), 10))
  list(x = x, y = if (family == "gaussian") eta + rnorm(n) else rbinom(n, 1, plogis(eta)))
}
