# Writes r_sampling.json: Rscript tests/data/r_sampling.R > tests/data/r_sampling.json
library(sampling)
inputs <- list(
  c(0.07, 0.17, 0.41, 0.61, 0.83, 0.91),
  c(0.03, 0.59, 0.07, 0.42, 0.47, 0.42),
  c(0.5, 0.25, 0.75, 0.25, 0.6, 0.9, 0.35, 0.4),
  c(0.95, 0.15, 0.8, 0.65, 0.3, 0.72, 0.43)
)
designs <- list(
  sampford = UPsampfordpi2, systematic = UPsystematicpi2, tille = UPtillepi2,
  midzuno = UPmidzunopi2, `conditional-poisson` = UPmaxentropypi2
)
listed <- function(x) paste0("[", paste(x, collapse = ", "), "]")
cases <- c()
for (p in inputs) for (name in names(designs)) {
  rows <- apply(designs[[name]](p), 1, function(row) listed(sprintf("%.12f", row)))
  cases <- c(cases, sprintf('{"rule": "%s", "residues": "%s", "joint": %s}', name, paste(p, collapse = ","), listed(rows)))
}
credit <- paste("Computed with the R package sampling", packageVersion("sampling"), "by Yves Tille and Alina Matei")
cat(sprintf('{"credit": "%s", "cases": [\n%s\n]}\n', credit, paste(cases, collapse = ",\n")))
