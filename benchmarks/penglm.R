# Lasso paths against glmnet and MCP paths against ncvreg, at the peer's defaults and on the peer's grid.
#
#   ./run bench penglm [glmnet] [ncvreg] [200x20000 ...]
#
# With no arguments it runs every shape against both peers (ncvreg only if it is installed).

folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
tools <- new.env()
for (file in c("accuracy.R", "contest.R", "designs.R")) sys.source(file.path(folder, "R", file), tools)

# Each function that a worker runs is made here, so that it carries its settings and nothing larger.
peer_call <- function(peer, family) {
  force(family)
  switch(peer,
    glmnet = function(data) glmnet::glmnet(data$x, data$y, family = family),
    ncvreg = function(data) ncvreg::ncvreg(data$x, data$y, family = family, convex = FALSE, returnX = FALSE)
  )
}

our_call <- function(peer, family, lambda, threads) {
  penalty <- if (peer == "glmnet") "lasso" else "MCP"
  settings <- list(family = family, lambda = lambda, penalty = penalty, threads = threads)
  function(data) {
    nativepen::penglm(data$x, data$y, settings$family,
      lambda = settings$lambda, penalty = settings$penalty, convex = FALSE, threads = settings$threads
    )
  }
}

# The largest relative excess of our objective over the peer's.
compare_lasso <- function(data, family, theirs, ours) {
  objective <- function(fit) tools$objectives(data, family, coef(fit), fit$lambda)
  excess <- if (length(ours$lambda) == length(theirs$lambda)) max(objective(ours) / objective(theirs) - 1) else Inf
  data.frame(excess = excess, no_worse = excess <= 1e-6)
}

# The largest stationarity residual on each side. A fit that ncvreg left unfinished does not count against it.
compare_mcp <- function(data, family, theirs, ours) {
  finished <- cumsum(theirs$iter) < 10000
  residual <- max(tools$residuals_of_mcp(data, family, coef(ours), ours$lambda))
  peer_residual <- max(tools$residuals_of_mcp(data, family, theirs$beta, theirs$lambda)[finished])
  data.frame(residual = residual, peer_residual = peer_residual, no_worse = residual <= peer_residual)
}

run_case <- function(peer, shape, rho, family) {
  size <- as.numeric(strsplit(shape, "x", fixed = TRUE)[[1]])
  data <- tools$equicorrelated(size[1], size[2], rho, family)
  entrants <- function(theirs) {
    list(one = our_call(peer, family, theirs$lambda, 1), all = our_call(peer, family, theirs$lambda, NULL))
  }
  result <- tools$contest(data, tools$equicorrelated(200, 20, 0, family), peer_call(peer, family), entrants)
  compare <- if (peer == "glmnet") compare_lasso else compare_mcp
  copies <- function(entrant) entrant$bytes / (8 * length(data$x))
  row <- data.frame(
    shape = shape, rho = rho, family = family,
    fits = sprintf("%d/%d", length(result$one$value$lambda), length(result$peer$value$lambda)),
    peer_s = result$peer$seconds, one_s = result$one$seconds, ratio = result$peer$seconds / result$one$seconds,
    all_s = result$all$elapsed, ratio_all = result$peer$seconds / result$all$elapsed,
    copies = copies(result$one), peer_copies = copies(result$peer)
  )
  message(sprintf("%s, %s, rho %g, %s: %.1f times as fast", peer, shape, rho, family, row$ratio))
  cbind(row, compare(data, family, result$peer$value, result$one$value))
}

asked <- commandArgs(trailingOnly = TRUE)
shapes <- grep("^[0-9]+x[0-9]+$", asked, value = TRUE)
peers <- setdiff(asked, shapes)
stopifnot("the peers are glmnet and ncvreg, and a shape is written as 200x20000" = peers %in% c("glmnet", "ncvreg"))
if (!length(shapes)) shapes <- c("200x20000", "1000x5000", "5000x1000", "100000x100")
if (!length(peers)) peers <- c("glmnet", "ncvreg")

info <- nativepen::nativepen_info()
cat(sprintf("nativepen %s, %s, %d threads for \"all\"\n", info$version, info$instruction_set, info$threads))
cat("Times are medians in seconds: processor time for one thread, elapsed time for all.\n")
cat("Copies are peak extra memory over the size of x.\n")
for (peer in peers) {
  if (!requireNamespace(peer, quietly = TRUE)) {
    cat(sprintf("\n%s is not installed, so it is left out.\n", peer))
    next
  }
  cases <- expand.grid(family = c("gaussian", "binomial"), rho = c(0, 0.5), shape = shapes, stringsAsFactors = FALSE)
  table <- do.call(rbind, Map(run_case, peer, cases$shape, cases$rho, cases$family))
  cat(sprintf("\nAgainst %s %s\n", peer, utils::packageVersion(peer)))
  print(table, digits = 3, row.names = FALSE, width = 200)
  cat(sprintf(
    "One thread: geometric mean %.1f, least %.1f. All threads: %.1f. Most copies of x: %.2f. No worse in %d of %d.\n",
    exp(mean(log(table$ratio))), min(table$ratio), exp(mean(log(table$ratio_all))), max(table$copies),
    sum(table$no_worse), nrow(table)
  ))
}
