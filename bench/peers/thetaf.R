# Forecasts each series of a long table with the Theta method, and prints CSV as train predict does.
#
#     Rscript thetaf.R FILE STEPS SEASON
suppressMessages(library(forecast))
args <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(args[1])
cat("value,lower,upper\n")
for (y in split(rows$value, factor(rows$series, unique(rows$series)))) {
  f <- thetaf(ts(y, frequency = as.integer(args[3])), h = as.integer(args[2]), level = 80)
  cat(sprintf("%.10g,%.10g,%.10g\n", f$mean, f$lower, f$upper), sep = "")
}
