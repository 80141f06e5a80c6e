// pagmo's ZDT, DTLZ and UF problems, plain or with the shift that docs/reference/suites.md defines.
#include <cmath>
#include <string>

#include <pagmo/problem.hpp>
#include <pagmo/problems/cec2009.hpp>
#include <pagmo/problems/dtlz.hpp>
#include <pagmo/problems/zdt.hpp>

// Where the distance variables of the plain problem's Pareto set lie.
enum class placement { lower_bound, centre, across_box };

// It adds one pass over the point to the plain problem's cost, and no allocation.
template <class Plain> class shifted {
public:
    shifted() = default;
    shifted(Plain plain, placement set) : plain(plain), set(set), first(plain.get_nobj() - 1) {
        auto [lower, upper] = plain.get_bounds();
        least = lower.back();
        centre = (lower.back() + upper.back()) / 2;
        double width = (set == placement::across_box ? 0.4 : 0.8) * (upper.back() - lower.back());
        for (size_t i = 1; i <= lower.size() - first; i++) {
            // Each step is rounded whatever the compiler's options, since DTLZ6 feels the last bit.
            volatile double multiple = i * 0.6180339887498948482;
            volatile double share = std::fmod(multiple, 1.0) - 0.5;
            volatile double offset = width * share;
            shift.push_back(centre + offset);
        }
    }

    pagmo::vector_double fitness(const pagmo::vector_double &x) const {
        moved = x;
        double stretch = set == placement::across_box ? 2 : 1;
        for (size_t i = 0; i < shift.size(); i++) {
            double offset = x[first + i] - shift[i];
            moved[first + i] = set == placement::lower_bound ? least + std::abs(offset) : centre + stretch * offset;
        }
        return plain.fitness(moved);
    }

    auto get_bounds() const { return plain.get_bounds(); }
    auto get_nobj() const { return plain.get_nobj(); }

private:
    Plain plain;
    placement set{};
    size_t first{};
    double least{}, centre{};
    pagmo::vector_double shift;
    mutable pagmo::vector_double moved;
};

template <class Plain> pagmo::problem variant(Plain plain, placement set, bool shift) {
    return shift ? pagmo::problem{shifted<Plain>(plain, set)} : pagmo::problem{plain};
}

inline pagmo::problem suite_problem(const std::string &suite, unsigned number, unsigned dim, bool shift) {
    if (suite == "zdt") return variant(pagmo::zdt(number, dim), number == 4 ? placement::centre : placement::lower_bound, shift);
    if (suite == "dtlz") return variant(pagmo::dtlz(number, dim, 3, 100), number <= 5 ? placement::centre : placement::lower_bound, shift);
    return variant(pagmo::cec2009(number, false, dim), placement::across_box, shift);
}
