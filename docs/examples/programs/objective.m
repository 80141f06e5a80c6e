% train minimize -lower -5 -upper 5 -dim 2 -evals 500 -- octave-cli --quiet --no-history objective.m
while true
  try
    line = input("", "s");  % fgetl(stdin) would wait for the next point
  catch
    break  % the input has ended
  end
  x = sscanf(line, "%f");
  printf("%.17g\n", 3 + (x(1) - 1)^2 + (x(2) + 2)^2);
  fflush(stdout);
end
