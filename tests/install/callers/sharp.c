/* A program that was written for libsharp. It prints the map of a_00 = sqrt(4 pi). */
#include <interface.h>
#include <stdio.h>

int main(void) {
    void *geometry, *layout;
    double a_00[2] = {3.5449077018110321, 0}, pixels[12], *alm = a_00, *map = pixels;
    sharp_make_weighted_healpix_geom_info(1, 1, NULL, &geometry);
    sharp_make_triangular_alm_info(0, 0, 1, &layout);
    sharp_execute(SYNTHESIS, 0, &alm, &map, geometry, layout, DOUBLE, NULL, NULL);
    printf("%.12f\n", pixels[11]);
    return 0;
}
