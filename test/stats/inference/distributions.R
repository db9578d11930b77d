# Makes distributions.txt, whose lines are a function, the value that R 4.2.2 gives, and the arguments.
# Run it in this folder: Rscript distributions.R
lines <- c()
add <- function(name, value, ...) lines <<- c(lines, paste(name, paste(sprintf("%.15g", c(value, ...)), collapse = " ")))
for (tail in c(0.9, 0.3, 1e-3, 1e-20, 1e-140)) {
  z <- qnorm(tail, lower.tail = FALSE)
  add("normalAbove", tail, z)
  add("normalCutoff", z, tail)
  for (df in c(1, 4, 33, 100, 101, 2000, 1e6)) {
    add("chiSquareAbove", tail, qchisq(tail, df, lower.tail = FALSE), df)
    t <- qt(tail, df, lower.tail = FALSE)
    add("tAbove", pt(t, df, lower.tail = FALSE), t, df)
    add("tCutoff", t, pt(t, df, lower.tail = FALSE), df)
    add("fAbove", pf(z^2 / 5, 5, df, lower.tail = FALSE), z^2 / 5, 5, df)
  }
}
for (df in c(1, 3, 40, 1e5)) {
  # The range of two values follows from t, which R knows further into the tail than it does the range.
  for (q in c(0.5, 4, 30)) add("studentizedRangeAbove", 2 * pt(-q / sqrt(2), df), q, 2, df)
  for (shift in c(0, 1, 8)) add("noncentralTAbove", pt(2.5, df, shift, lower.tail = FALSE), 2.5, df, shift)
}
for (count in c(3, 10)) for (df in c(20, 500)) add("studentizedRangeAbove", ptukey(4.5, count, df, lower.tail = FALSE), 4.5, count, df)
# For a hundred values ptukey has only six right digits, so this integrates the definition.
range_below <- Vectorize(function(w) integrate(function(z) 100 * dnorm(z) * (pnorm(z) - pnorm(z - w))^99, -9, 9, rel.tol = 1e-12)$value)
below <- integrate(function(v) dchisq(v, 20) * range_below(4.5 * sqrt(v / 20)), 0, 150, rel.tol = 1e-11)$value
add("studentizedRangeAbove", 1 - below, 4.5, 100, 20)
writeLines(lines, "distributions.txt")
