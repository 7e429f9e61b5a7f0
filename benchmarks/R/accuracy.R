# How good a path is, computed here from its coefficients so that neither package marks its own work.

standardised <- function(x, coefficients) {
  coefficients <- as.matrix(coefficients)
  centre <- colMeans(x)
  scale <- sqrt(colMeans(x^2) - centre^2)
  list(centre = centre, scale = scale, b = coefficients[-1, , drop = FALSE] * scale, eta = cbind(1, x) %*% coefficients)
}

# Half the mean deviance. `eta` has a column for each output, and no times are tied.
mean_loss <- function(model, y, eta) {
  latest_first <- if (model == "cox") order(-y[, "time"])
  switch(model,
    gaussian = ,
    mgaussian = sum((y - eta)^2) / 2,
    binomial = -sum(plogis((2 * y - 1) * eta, log.p = TRUE)),
    probit = -sum(pnorm((2 * y - 1) * eta, log.p = TRUE)),
    poisson = sum(poisson()$dev.resids(y, exp(eta), 1)) / 2,
    cox = sum(y[latest_first, "status"] * (log(cumsum(exp(eta[latest_first]))) - eta[latest_first])),
    sum(log(rowSums(exp(eta))) - eta[cbind(seq_along(y), as.integer(y))])
  ) / nrow(eta)
}

# The elastic net's objective at each lambda of a fit in glmnet's form.
objectives <- function(data, model, fit, alpha) {
  scale <- sqrt(Matrix::colMeans(data$x^2) - Matrix::colMeans(data$x)^2)
  beta <- if (is.list(fit$beta)) fit$beta else list(fit$beta)
  links <- lapply(beta, function(b) unname(as.matrix(data$x %*% b)))
  intercepts <- matrix(if (model == "cox") 0 else fit$a0, length(beta), length(fit$lambda))
  squares <- Reduce(`+`, lapply(beta, function(b) (b * scale)^2))
  is_grouped <- model %in% c("mgaussian", "grouped")
  sizes <- if (is_grouped) sqrt(squares) else Reduce(`+`, lapply(beta, function(b) abs(b * scale)))
  ridge_scale <- if (model == "gaussian") sqrt(mean((data$y - mean(data$y))^2)) else 1
  losses <- vapply(seq_along(fit$lambda), function(k) {
    eta <- vapply(seq_along(links), function(output) links[[output]][, k] + intercepts[output, k], links[[1]][, k])
    mean_loss(model, data$y, eta)
  }, 0)
  losses + fit$lambda * (alpha * Matrix::colSums(sizes) + (1 - alpha) * Matrix::colSums(squares) / 2 / ridge_scale)
}

# By how much MCP or SCAD with adaptive rescaling misses its stationarity equation, at each lambda.
stationarity_residuals <- function(data, family, penalty, coefficients, lambda) {
  fit <- standardised(data$x, coefficients)
  z <- scale(data$x, fit$centre, fit$scale)
  mean <- if (family == "gaussian") fit$eta else plogis(fit$eta)
  score <- crossprod(z, data$y - mean) / nrow(z)
  stretch <- if (family == "gaussian") 1 else crossprod(z^2, pmax(mean * (1 - mean), 1e-4)) / nrow(z)
  level <- matrix(lambda, ncol(z), length(lambda), byrow = TRUE)
  size <- stretch * abs(fit$b)
  slope <- pmax(if (penalty == "MCP") level - size / 3 else pmin(level, (3.7 * level - size) / 2.7), 0)
  missed <- ifelse(fit$b == 0, pmax(abs(score) - level, 0), abs(score - sign(fit$b) * slope))
  pmax(apply(missed, 2, max), abs(colMeans(data$y - mean)))
}
