// pagmo's GWO on the network of -preset paper. Usage: pagmo_mlp table.csv seed
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <map>
#include <sstream>

#include <pagmo/algorithms/gwo.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

using pagmo::vector_double;

struct Network {
    std::vector<vector_double> rows;
    std::vector<int> labels;
    int inputs = 0, hidden = 0, outputs = 0;

    static double neuron(const double *w, const double *x, int n) {
        double sum = w[n];
        for (int i = 0; i < n; i++) sum += w[i] * x[i];
        return 1 / (1 + std::exp(-sum));
    }

    vector_double fitness(const vector_double &w) const {
        vector_double h(hidden);
        double total = 0;
        for (size_t r = 0; r < rows.size(); r++) {
            const double *p = w.data();
            for (int j = 0; j < hidden; j++, p += inputs + 1) h[j] = neuron(p, rows[r].data(), inputs);
            for (int k = 0; k < outputs; k++, p += hidden + 1) {
                double error = neuron(p, h.data(), hidden) - (labels[r] == (outputs == 1 ? 1 : k));
                total += error * error;
            }
        }
        return {total / rows.size()};
    }

    std::pair<vector_double, vector_double> get_bounds() const {
        size_t n = hidden * (inputs + 1) + outputs * (hidden + 1);
        return {vector_double(n, -10), vector_double(n, 10)};
    }
};

Network load(const char *path) {
    Network net;
    std::map<std::string, int> classes;
    std::ifstream file(path);
    std::string line, cell;
    std::getline(file, line);
    while (std::getline(file, line)) {
        size_t last = line.rfind(',');
        net.labels.push_back(classes.emplace(line.substr(last + 1), classes.size()).first->second);
        net.rows.emplace_back();
        for (std::istringstream cells(line.substr(0, last)); std::getline(cells, cell, ',');) net.rows.back().push_back(std::stod(cell));
    }
    net.inputs = net.rows.at(0).size();
    net.hidden = 2 * net.inputs + 1;
    net.outputs = classes.size() == 2 ? 1 : classes.size();
    for (int i = 0; i < net.inputs; i++) {
        double lo = net.rows[0][i], hi = lo;
        for (auto &row : net.rows) lo = std::min(lo, row[i]), hi = std::max(hi, row[i]);
        for (auto &row : net.rows) row[i] = hi > lo ? 2 * (row[i] - lo) / (hi - lo) - 1 : 0;
    }
    return net;
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    unsigned seed = std::stoul(argv[2]);
    pagmo::problem problem{load(argv[1])};
    auto start = std::chrono::steady_clock::now();
    auto pack = pagmo::gwo(499, seed).evolve(pagmo::population(problem, 50, seed));
    std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    std::printf("{\"seconds\": %g, \"evals\": %llu, \"train\": {\"mse\": %g}}\n", took.count(), pack.get_problem().get_fevals(), pack.champion_f()[0]);
}
