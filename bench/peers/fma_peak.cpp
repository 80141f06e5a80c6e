// Prints the float32 multiply-adds per second that one core reaches with vectors of BYTES bytes.
#include <algorithm>
#include <chrono>
#include <cstdio>

typedef float Vector __attribute__((vector_size(BYTES)));

int main() {
    const int chains = 12, rounds = 20000000;
    double best = 0;
    for (int attempt = 0; attempt < 5; attempt++) {
        Vector sums[chains] = {}, factor = Vector{} + 1e-3f;
        auto start = std::chrono::steady_clock::now();
        for (int i = 0; i < rounds; i++) {
#pragma GCC unroll 12
            for (auto &sum : sums) asm volatile("vfmadd231ps %1, %1, %0" : "+v"(sum) : "v"(factor));
        }
        std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
        best = std::max(best, double(rounds) * chains * (BYTES / 4) / took.count());
    }
    std::printf("{\"best\": %g}\n", best);
}
