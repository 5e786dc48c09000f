# The peers in R, on the arrays that our side left in this folder: Rscript peers.R FUNCTION RUNS
words <- commandArgs(trailingOnly = TRUE)
numbers <- function(path) readBin(path, "double", file.size(path) / 8)
y <- numbers("y")
x <- matrix(numbers("x"), length(y))
colnames(x) <- paste0("x", seq_len(ncol(x)) - 1)

report <- function(timing, name, values) {
  sprintf('{"seconds": %f, "%s": [%s]}', timing[["elapsed"]], name, toString(values))
}

lasso <- function() {
  library(glmnet)
  timing <- system.time(fit <- glmnet(x, y, "binomial", lambda = numbers("sizes")))
  report(timing, "deviance", round(deviance(fit)[c(50, 100)], 1))
}

additive <- function() {
  library(mgcv)
  terms <- c(
    sprintf('s(x%d, bs = "cr", k = 10)', 0:6),
    sprintf('ti(x%d, x%d, bs = "cr", k = 5)', c(2, 4, 2), c(3, 5, 6)),
    paste0("x", 7:18)
  )
  rows <- data.frame(x, y)
  timing <- system.time(
    fit <- bam(reformulate(terms, "y"), binomial, rows, discrete = TRUE, nthreads = 2)
  )
  report(timing, "log score", round(deviance(fit) / 2 / length(y), 6))
}

frailty <- function() {
  library(lme4)
  rows <- data.frame(x, y, year = numbers("year"))
  timing <- system.time(fit <- glmer(reformulate(c(colnames(x), "(1 | year)"), "y"), rows, binomial))
  report(timing, "sigma, constant, slope", round(c(getME(fit, "theta"), fixef(fit)[1:2]), 4))
}

writeLines(replicate(as.integer(words[2]), match.fun(words[1])()), "results")
