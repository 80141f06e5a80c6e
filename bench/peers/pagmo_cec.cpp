// pagmo's GWO on pagmo's CEC2014 F1 at D = 30: 50 wolves, 300,000 evaluations. Usage: pagmo_cec seed
#include <chrono>
#include <cstdio>

#include <pagmo/algorithms/gwo.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/problems/cec2014.hpp>

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    unsigned seed = std::stoul(argv[1]);
    pagmo::problem problem{pagmo::cec2014(1, 30)};
    auto start = std::chrono::steady_clock::now();
    auto pack = pagmo::gwo(5999, seed).evolve(pagmo::population(problem, 50, seed));
    std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    std::printf("{\"seconds\": %g, \"best\": %g}\n", took.count(), pack.champion_f()[0]);
}
