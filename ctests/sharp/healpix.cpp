// Uses HEALPix's C++ as its users do, in the precision REAL, and prints each result as a row.
#include <alm.h>
#include <alm_healpix_tools.h>
#include <healpix_map.h>
#include <weight_utils.h>

#include <cmath>
#include <complex>
#include <cstdio>

using Coefficients = Alm<std::complex<REAL>>;
using Map = Healpix_Map<REAL>;

static const int nside = 32, lmax = 70, mmax = 50;

static void show(const Map &map) {
    std::printf("=");
    for (int pixel = 0; pixel < map.Npix(); pixel++) std::printf(" %.17g", map[pixel]);
    std::puts("");
}

static void show(const Coefficients &alm) {
    std::printf("=");
    for (int m = 0; m <= mmax; m++)
        for (int l = m; l <= lmax; l++)
            std::printf(" %.17g %.17g", alm(l, m).real(), alm(l, m).imag());
    std::puts("");
}

static Coefficients sky(int field) {
    Coefficients alm(lmax, mmax);
    alm.SetToZero();
    for (int m = 0; m <= mmax; m++)
        for (int l = m < 2 ? 2 : m; l <= lmax; l++)
            alm(l, m) = {REAL(std::sin(7.0 * l + m * m + field)),
                         REAL(m ? std::cos(5.0 * l * m + field) : 0)};
    return alm;
}

int main() {
    Coefficients t = sky(0), e = sky(1), b = sky(2);
    Map i(nside, RING, SET_NSIDE), q = i, u = i;
    const arr<double> weights(2 * nside, 1.01);

    alm2map_der1(t, i, q, u);
    show(q), show(u);
    alm2map_pol(t, e, b, i, q, u);
    show(i), show(q), show(u);
    alm2map(e, i, true);
    show(i);
    // Its steps add to the coefficients.
    map2alm_pol_iter(i, q, u, t, e, b, 2, weights);
    show(t), show(e), show(b);
    alm2map_adjoint(i, t);
    show(t);
    map2alm_spin(q, u, e, b, 3, weights, false);
    show(e), show(b);

    // This transforms on northern rings of one pixel.
    double residual;
    const auto ring_weights = get_ringweights(8, 12, 1e-13, 1000, residual);
    std::printf("=");
    for (double weight : ring_weights) std::printf(" %.17g", 1 + weight);
    std::puts("");
}
