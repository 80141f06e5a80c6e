// Prints pagmo's values of the ZDT, DTLZ and UF problems, and its hypervolumes, as lines of JSON. .ci/pagmo runs it.
// Usage: pagmo few|many
#include <cstdio>
#include <random>

#include <pagmo/utils/hypervolume.hpp>

#include "pagmo_suites.hpp"

using pagmo::vector_double;
using rows = std::vector<vector_double>;

std::mt19937 bits(1);
bool many;

// The few points have three decimals, to keep their file small.
double draw(double lower, double upper) {
    double v = lower + (upper - lower) * (bits() / 4294967296.0);
    return many ? v : std::round(1000 * v) / 1000;
}

void print(double v) {
    char text[32];
    std::snprintf(text, sizeof text, "%.15g", v);
    std::printf(std::strtod(text, nullptr) == v ? "%.15g" : "%.17g", v);
}

template <class T> void print(const std::vector<T> &items) {
    for (size_t i = 0; i < items.size(); i++) {
        std::printf(i ? "," : "[");
        print(items[i]);
    }
    std::printf("]");
}

// The first two points are the corners of the box.
void print_values(const char *suite, unsigned number, unsigned dim, bool shift) {
    auto problem = suite_problem(suite, number, dim, shift);
    auto [lower, upper] = problem.get_bounds();
    rows points{lower, upper}, values;
    for (int n = !many ? 2 : dim < 1000 ? 200 : 10; n > 0; n--) {
        auto &x = points.emplace_back();
        for (unsigned j = 0; j < dim; j++) x.push_back(draw(lower[j], upper[j]));
    }
    for (const auto &x : points) values.push_back(problem.fitness(x));
    std::printf("{\"suite\":\"%s\",\"function\":\"%u\",\"shift\":%s,\"points\":", suite, number, shift ? "true" : "false");
    print(points);
    std::printf(",\"values\":");
    print(values);
    std::printf("}\n");
}

void print_function(const char *suite, unsigned number, unsigned usual_dim) {
    print_values(suite, number, usual_dim, false);
    print_values(suite, number, 5, true);
    if (!many) return;
    for (unsigned dim : {usual_dim, 6u, 7u, 101u, 1000u}) {
        for (bool shift : {false, true}) print_values(suite, number, dim, shift);
    }
}

// The points lie near a sphere, so that most of them count, but not all.
void print_hypervolume(unsigned objectives, unsigned size) {
    rows points(size);
    for (auto &p : points) {
        double squares = 0, radius = draw(0.9, 1);
        for (unsigned k = 0; k < objectives; k++) squares += std::pow(p.emplace_back(draw(0.01, 1)), 2);
        for (double &v : p) v = std::round(1000 * radius * v / std::sqrt(squares)) / 1000;
    }
    vector_double reference;
    for (unsigned k = 0; k < objectives; k++) reference.push_back(draw(1.1, 2));
    std::printf("{\"hypervolume\":");
    print(pagmo::hypervolume(points).compute(reference));
    std::printf(",\"reference\":");
    print(reference);
    std::printf(",\"values\":");
    print(points);
    std::printf("}\n");
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    many = std::string(argv[1]) == "many";
    for (unsigned number : {1, 2, 3, 4, 6}) print_function("zdt", number, number <= 3 ? 30 : 10);
    for (unsigned number = 1; number <= 7; number++) print_function("dtlz", number, number == 1 ? 7 : number == 7 ? 22 : 12);
    for (unsigned number = 1; number <= 10; number++) print_function("uf", number, 30);
    for (unsigned objectives = 2; objectives <= 6; objectives++) {
        print_hypervolume(objectives, 30);
        if (!many) continue;
        for (int size : {1, 2, 3, 10, 100, objectives <= 4 ? 1000 : 200}) print_hypervolume(objectives, size);
    }
}
