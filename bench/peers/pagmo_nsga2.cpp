// pagmo's NSGA-II with 100 members, and the operators' settings of Deb et al. (2002). pagmo's defaults do far worse on ZDT4 and DTLZ1.
// Usage: pagmo_nsga2 zdt-F1[-shifted] dim evaluations seed
// It prints the time of the run, that of as many evaluations alone, and the last population.
#include <chrono>
#include <cstdio>

#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>

#include "pagmo_suites.hpp"

template <class Work> double seconds(Work work) {
    auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void print(const char *key, const std::vector<pagmo::vector_double> &rows) {
    std::printf(", \"%s\": [", key);
    for (size_t i = 0; i < rows.size(); i++) {
        std::printf(i ? ",[" : "[");
        for (size_t j = 0; j < rows[i].size(); j++) std::printf(j ? ",%.17g" : "%.17g", rows[i][j]);
        std::printf("]");
    }
    std::printf("]");
}

int main(int argc, char **argv) {
    if (argc != 5) return 2;
    const unsigned members = 100, generations = std::stoul(argv[3]) / members, seed = std::stoul(argv[4]);
    const std::string name = argv[1];
    const size_t dash = name.find("-F");
    const bool shift = name.find("-shifted") != name.npos;
    auto problem = suite_problem(name.substr(0, dash), std::stoul(name.substr(dash + 2)), std::stoul(argv[2]), shift);
    pagmo::population last;
    double run = seconds([&] {
        pagmo::nsga2 algorithm(generations - 1, 0.9, 20, 1.0 / problem.get_nx(), 20, seed);
        last = algorithm.evolve(pagmo::population(problem, members, seed));
    });
    double evaluating = seconds([&] {
        for (unsigned g = 0; g < generations; g++) {
            for (const auto &x : last.get_x()) problem.fitness(x);
        }
    });
    std::printf("{\"seconds\": %g, \"evaluating\": %g, \"evals\": %llu", run, evaluating, last.get_problem().get_fevals());
    print("x", last.get_x());
    print("values", last.get_f());
    std::printf("}\n");
}
