/* A program that never looks at a code. */
#include <glesp.h>
#include <stdio.h>

int main(void) {
    double beam[9], alm[12] = {0};
    glesp_gaussian_beam(0.01, beam, NULL, 9);
    glesp_note_count();
    puts("before");
    glesp_smooth(2, GLESP_ORDER_GLESP, -1, alm, NULL, NULL, 6);
    puts("after");
    return 0;
}
