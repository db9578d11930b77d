# Writes data.csv and expected.json, for against-r.test.ts. Run it in this folder, with the package survival installed:
#   Rscript expected.R
library(survival)
set.seed(8)
n <- 40
d <- data.frame(
  g = rep(c("a", "b"), n / 2),
  x = round(rnorm(n, rep(c(0, 4, 9, 9), n / 4)), 3),
  y = round(rnorm(n, rep(c(0, 5, -3, 4), n / 4)), 3),
  tied = sample(1:6, n, TRUE),
  step = sample(0:3, n, TRUE),
  gaps = replace(round(rexp(n), 2), c(3, 10, 11), NA),
  kind = sample(c("cat", "dog", "eel"), n, TRUE)
)
d$hit <- rbinom(n, 1, d$tied / 7)
d$guess <- ifelse(runif(n) < 0.6, d$kind, sample(c("cat", "dog"), n, TRUE))
write.csv(d, "data.csv", quote = FALSE, row.names = FALSE)

entries <- c()
expect <- function(command, ...) {
  json <- function(v) if (is.character(v)) sprintf('"%s"', v) else ifelse(is.na(v), "null", sprintf("%.13g", v))
  columns <- sapply(list(...), function(v) paste(json(v), collapse = ","))
  body <- paste(sprintf('"%s":[%s]', names(columns), columns), collapse = ",")
  entries <<- c(entries, sprintf('{"command":"%s","columns":{%s}}', command, body))
}
first <- function(k, command) sprintf("head -n %d then %s", k, command)

winsor <- function(v, p) pmin(pmax(v, quantile(v, p, na.rm = TRUE)), quantile(v, 1 - p, na.rm = TRUE))
expect("normalize -f x,gaps", x = c(scale(d$x)), gaps = c(scale(d$gaps)))
expect("normalize -f tied -g g --suffix _z", tied = d$tied, tied_z = ave(d$tied + 0, d$g, FUN = scale))
expect(first(2, "normalize -f x"), x = c(scale(d$x[1:2])))
expect("normalize -f y --method minmax", y = (d$y - min(d$y)) / diff(range(d$y)))
expect("normalize -f gaps --method center", gaps = c(scale(d$gaps, scale = FALSE)))
expect("normalize -f y --method max", y = d$y / max(d$y))
expect("normalize -f x,gaps --method winsor", x = winsor(d$x, 0.05), gaps = winsor(d$gaps, 0.05))
expect(first(5, "normalize -f tied --method winsor --tail 0.3"), tied = winsor(d$tied[1:5], 0.3))

ward <- function(m, k) cutree(hclust(dist(m), "ward.D2"), k)
for (k in c(1, 2, 4, 7, 13, 30)) {
  expect(sprintf("cluster -f x,y -k %d --method ward", k), cluster = ward(d[c("x", "y")], k))
  expect(sprintf("cluster -f tied,step -k %d --method ward", k), cluster = ward(d[c("tied", "step")], k))
}
expect(first(3, "cluster -f x -k 2 --method ward"), cluster = ward(d$x[1:3], 2))
expect("cluster -f x -k 3 --method ward -g g", cluster = ave(d$x, d$g, FUN = function(v) ward(v, 3)))
for (k in 2:5) {
  fit <- kmeans(d[c("x", "y")], k, nstart = 200)
  seen <- unique(fit$cluster)
  expect(sprintf("cluster -f x,y -k %d", k), cluster = match(fit$cluster, seen))
}
expect("cluster -f x,y -k 5 --summary",
  n = fit$size[seen], x_mean = fit$centers[seen, 1], y_mean = fit$centers[seen, 2], withinss = fit$withinss[seen])
expect("cluster -f tied,step -k 3 --summary then stats1 -a sum -f withinss",
  withinss_sum = kmeans(d[c("tied", "step")], 3, nstart = 200)$tot.withinss)
expect(first(3, "cluster -f x -k 2 --summary then stats1 -a sum -f withinss"),
  withinss_sum = kmeans(d$x[1:3], 2, nstart = 20)$tot.withinss)

s <- d[order(d$x), ]
f <- approxfun(s$x, s$y)
pieces <- function(v, h) mapply(function(a, b) integrate(h, a, b)$value, head(v, -1), v[-1])
area <- sum(pieces(s$x, f))
expect("curve integrate -x x -y y", n = n, from = min(d$x), to = max(d$x), integral = area, mean = area / diff(range(d$x)))
expect(first(2, "curve integrate -x x -y y"), integral = pieces(sort(d$x[1:2]), approxfun(d$x[1:2], d$y[1:2])))
roots <- sapply(which(diff(s$y > 1) != 0), function(i) uniroot(function(v) f(v) - 1, s$x[i + 0:1], tol = 1e-14)$root)
expect("curve roots -x x -y y --level 1", root = roots)
with(approx(d$x, d$y), expect("curve resample -x x -y y", x = x, y = y))
with(approx(d$tied, d$gaps, seq(1, 6, 0.3), ties = mean), expect("curve resample -x tied -y gaps --step 0.3", tied = x, gaps = y))
expect("curve resample -x tied -y y --at 0,1,2.5,6,7", y = approx(d$tied, d$y, c(0, 1, 2.5, 6, 7), ties = mean)$y)

auc <- function(score, is) unname(wilcox.test(score[is], score[!is], exact = FALSE)$statistic) / sum(is) / sum(!is)
expect("evaluate --actual hit --score tied", n = n, positives = sum(d$hit), auc = auc(d$tied, d$hit == 1))
expect("evaluate --actual hit --score x -g g", auc = sapply(split(d, d$g), function(p) auc(p$x, p$hit == 1)))
with(na.omit(d), expect("evaluate --actual kind --score gaps --positive dog", n = length(gaps), auc = auc(gaps, kind == "dog")))
expect(first(3, "evaluate --actual g --score x"), auc = auc(d$x[1:3], d$g[1:3] == "b"))
share <- function(of) sapply(6:1, function(t) mean(of >= t))
expect("evaluate --actual hit --score tied --roc", threshold = 6:1, tpr = share(d$tied[d$hit == 1]),
  fpr = share(d$tied[d$hit == 0]), precision = sapply(6:1, function(t) mean(d$hit[d$tied >= t])))
m <- table(d$kind, d$guess)
precision <- diag(m) / colSums(m)
recall <- diag(m) / rowSums(m)
expect("evaluate --actual kind --predicted guess", class = rownames(m), n = rowSums(m), predicted_cat = m[, 1],
  predicted_dog = m[, 2], predicted_eel = m[, 3], tpr = recall, fpr = (colSums(m) - diag(m)) / (n - rowSums(m)),
  tn = sapply(1:3, function(i) sum(m[-i, -i])), precision = precision, f1 = 2 / (1 / precision + 1 / recall),
  accuracy = rep(mean(d$kind == d$guess), 3))

curve <- function(p) {
  fit <- survfit(Surv(time, hit) ~ 1, p)
  data.frame(time = fit$time, survival = fit$surv, hazard = fit$cumhaz)[fit$n.event > 0 | fit$time == max(fit$time), ]
}
survival <- function(command, ...) do.call(expect, c(command, do.call(rbind, lapply(list(...), curve))))
survival("surv -d tied -s hit --hazard", transform(d, time = tied))
survival("surv -d gaps -s hit --hazard -g g", transform(d, time = gaps)[d$g == "a", ], transform(d, time = gaps)[d$g == "b", ])
survival(first(3, "surv -d tied -s hit --hazard"), transform(d, time = tied)[1:3, ])

for (name in c("x", "y", "tied", "gaps")) for (bins in c(NA, 3, 20)) {
  h <- hist(d[[name]], if (is.na(bins)) "Sturges" else bins, plot = FALSE)
  expect(paste0("plot hist -x ", name, if (!is.na(bins)) paste(" --bins", bins)), breaks = h$breaks, counts = h$counts)
}

# R itself has no boosting. These trees come from trying every split, without bins or histograms.
tree <- function(p, gradient, hessian, depth) {
  merit <- function(is) sum(gradient[is])^2 / (sum(hessian[is]) + 1)
  sides <- unlist(lapply(p, function(v) lapply(sort(unique(v)), function(t) v <= t)), recursive = FALSE)
  gains <- sapply(sides, function(is) if (min(sum(is), sum(!is)) < 4) 0 else merit(is) + merit(!is) - merit(TRUE))
  if (depth == 0 || max(gains) <= 0) return(rep(-sum(gradient) / (sum(hessian) + 1), nrow(p)))
  is <- sides[[which.max(gains)]]
  unsplit(lapply(c(FALSE, TRUE), function(side) tree(p[is == side, ], gradient[is == side], hessian[is == side], depth - 1)), is)
}
boost <- function(target, scores, link, curvature) {
  for (round in 1:5) {
    fitted <- link(scores)
    for (k in 1:ncol(target))
      scores[, k] <- scores[, k] + 0.3 * tree(d[c("x", "tied")], fitted[, k] - target[, k], curvature(fitted[, k]), 2)
  }
  link(scores)
}
train <- function(y) sprintf("boost train -y %s -x x,tied -n 5 --depth 2 --rate 0.3 --min-leaf 4", y)
expect(train("y"), predicted = boost(cbind(d$y), matrix(mean(d$y), n), identity, function(p) rep(1, n)))
expect(train("hit"), probability_1 = boost(cbind(d$hit), matrix(qlogis((sum(d$hit) + 0.5) / (n + 1)), n), plogis, function(p) p * (1 - p)))
kinds <- model.matrix(~ kind - 1, d)
p <- boost(kinds, matrix(log(colSums(kinds) + 0.5), n, 3, TRUE), function(s) exp(s) / rowSums(exp(s)), function(p) p * (1 - p))
expect(train("kind"), probability_cat = p[, 1], probability_eel = p[, 3])

writeLines(c("[", paste(entries, collapse = ",\n"), "]"), "expected.json")
