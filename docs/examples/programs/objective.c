/* cc -o objective objective.c
   train minimize -lower -5 -upper 5 -dim 2 -evals 500 -- ./objective */
#include <stdio.h>

int main(void) {
    double x, y;
    /* A space or \n at the end of this format would wait for the next point. */
    while (scanf("%lf %lf", &x, &y) == 2) {
        printf("%.17g\n", 3 + (x - 1) * (x - 1) + (y + 2) * (y + 2));
        fflush(stdout);
    }
    return 0;
}
