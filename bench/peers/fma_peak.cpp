// Prints the float32 multiply-adds per second that one core reaches with vectors of BYTES bytes.
#include <algorithm>
#include <chrono>
#include <cstdio>

typedef float Vector __attribute__((vector_size(BYTES)));
#define FMA(sum) asm volatile("vfmadd231ps %1, %1, %0" : "+v"(sum) : "v"(factor));

int main() {
    const int chains = 12, rounds = 20000000;
    double best = 0;
    for (int attempt = 0; attempt < 5; attempt++) {
        // Named variables, since the compiler would keep an array in memory.
        Vector a{}, b{}, c{}, d{}, e{}, f{}, g{}, h{}, i{}, j{}, k{}, l{}, factor = Vector{} + 1e-3f;
        auto start = std::chrono::steady_clock::now();
        for (int round = 0; round < rounds; round++) {
            FMA(a) FMA(b) FMA(c) FMA(d) FMA(e) FMA(f) FMA(g) FMA(h) FMA(i) FMA(j) FMA(k) FMA(l)
        }
        std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
        best = std::max(best, double(rounds) * chains * (BYTES / 4) / took.count());
    }
    std::printf("{\"best\": %g}\n", best);
}
