# train minimize -var x=-5..5 -var shape=square/absolute -evals 12 -- Rscript arguments.R {x} {shape}
args <- commandArgs(trailingOnly = TRUE)
distance <- abs(as.numeric(args[1]) - 1)
cat("Only the last line is the answer.\n")
print(if (args[2] == "square") 3 + distance^2 else 30 + distance, digits = 17)
