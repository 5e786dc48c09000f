# Writes the synthetic panel, and what mgcv and lme4 make of it. Run it in this folder.
library(mgcv)
library(lme4)
set.seed(1)
n <- 6000
panel <- data.frame(year = rep(1:12, length.out = n))
for (name in c("a", "b", "c")) panel[[name]] <- round(runif(n, -2, 2), 3)
log_odds <- with(panel, -1.5 + sin(1.5 * a) + 0.3 * b^2 + 0.4 * a * tanh(b) + 0.4 * c * cos(a))
panel$outcome <- rbinom(n, 1, plogis(log_odds + rnorm(12, 0, 0.4)[panel$year]))

additive <- gam(
  outcome ~ s(a, bs = "cr", k = 10) + s(b, bs = "cr", k = 10) + ti(a, b, bs = "cr", k = 5) +
    s(a, by = c, bs = "cr", k = 5),
  family = binomial, data = panel, method = "REML"
)
panel$mgcv <- round(fitted(additive), 5)
write.csv(panel, "panel.csv", row.names = FALSE, quote = FALSE)

mixed <- glmer(outcome ~ a + b + c + (1 | year), family = binomial, data = panel)
estimates <- c(fixef(mixed), sigma = unname(getME(mixed, "theta")), effect = ranef(mixed)$year[[1]])
write.csv(data.frame(estimate = round(estimates, 6)), "lme4.csv", quote = FALSE)

# The trace of the GAM's smoother, as in the paper. mgcv's own AIC adds a correction to it.
freedom <- c(gam = sum(additive$edf), frailty = attr(logLik(mixed), "df"))
aic <- c(deviance(additive) + 2 * freedom[["gam"]], AIC(mixed))
write.csv(round(data.frame(freedom, aic), 3), "aic.csv", quote = FALSE)
