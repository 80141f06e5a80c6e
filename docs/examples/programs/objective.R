# train minimize -lower -5 -upper 5 -dim 2 -evals 500 -- Rscript objective.R
input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  x <- scan(text = line, quiet = TRUE)
  # print and cat would round to 7 digits.
  writeLines(sprintf("%.17g", 3 + (x[1] - 1)^2 + (x[2] + 2)^2))
  flush(stdout())
}
