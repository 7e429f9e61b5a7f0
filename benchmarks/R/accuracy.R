# How good a path is, computed here from its coefficients so that neither package marks its own work.

standardised <- function(x, coefficients) {
  coefficients <- as.matrix(coefficients)
  centre <- colMeans(x)
  scale <- sqrt(colMeans(x^2) - centre^2)
  list(centre = centre, scale = scale, b = coefficients[-1, , drop = FALSE] * scale, eta = cbind(1, x) %*% coefficients)
}

# The lasso's objective at each lambda.
objectives <- function(data, family, coefficients, lambda) {
  fit <- standardised(data$x, coefficients)
  loss <- if (family == "gaussian") (data$y - fit$eta)^2 / 2 else log1p(exp(fit$eta)) - data$y * fit$eta
  colMeans(loss) + lambda * colSums(abs(fit$b))
}

# By how much MCP with adaptive rescaling misses its stationarity equation, at each lambda.
residuals_of_mcp <- function(data, family, coefficients, lambda, gamma = 3) {
  fit <- standardised(data$x, coefficients)
  z <- scale(data$x, fit$centre, fit$scale)
  mean <- if (family == "gaussian") fit$eta else plogis(fit$eta)
  score <- crossprod(z, data$y - mean) / nrow(z)
  stretch <- if (family == "gaussian") 1 else crossprod(z^2, pmax(mean * (1 - mean), 1e-4)) / nrow(z)
  level <- matrix(lambda, ncol(z), length(lambda), byrow = TRUE)
  slope <- pmax(level - stretch * abs(fit$b) / gamma, 0)
  missed <- ifelse(fit$b == 0, pmax(abs(score) - level, 0), abs(score - sign(fit$b) * slope))
  pmax(apply(missed, 2, max), abs(colMeans(data$y - mean)))
}
