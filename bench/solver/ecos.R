# OSB intervals by ECOS: the fit, then every bound. Reads what ecos.js writes, and prints on one line the
# seconds by ECOS's own clock, which leaves R out, then each bound's value, then each bound's exit flag.
library(ECOSolveR)

input <- file(commandArgs(trailingOnly = TRUE)[1], "rb")
take <- function() readBin(input, "double", readBin(input, "double"))
sizes <- take()
n <- sizes[1]
z_squared <- sizes[2]
row <- take()
column <- take()
value <- take()
b <- take()
y <- take()
functionals <- matrix(take(), nrow = n)
close(input)

q <- length(b)
dims <- list(l = q, q = length(y) + 1)
triplets <- function(i, j, v, columns) {
  structure(
    list(i = as.integer(i), j = as.integer(j), v = v, nrow = q + 1L + length(y), ncol = as.integer(columns)),
    class = "simple_triplet_matrix"
  )
}
# The slam package would supply this method, but ECOSolveR does not need it installed.
dim.simple_triplet_matrix <- function(x) c(x$nrow, x$ncol)

fit <- ECOS_csolve(c(numeric(n), 1), triplets(c(row, q + 1), c(column, n + 1), c(value, -1), n + 1), c(b, 0, y), dims)
limits <- c(b, sqrt(fit$x[n + 1]^2 + z_squared), y)
G <- triplets(row, column, value, n)
bounds <- apply(functionals, 2, function(h) {
  bound <- ECOS_csolve(h, G, limits, dims)
  c(bound$timing[["runtime"]], sum(h * bound$x), bound$retcodes[["exitFlag"]])
})
cat(sprintf("%.17g", c(fit$timing[["runtime"]] + sum(bounds[1, ]), bounds[2, ], bounds[3, ])))
