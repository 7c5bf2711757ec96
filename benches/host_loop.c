/* What a host program does between transforms: a short parallel loop of its own. */

double host_loop(int threads) {
    double sum = 0;
#pragma omp parallel for num_threads(threads) reduction(+ : sum)
    for (int k = 1; k <= 20000; k++) {
        sum += 1.0 / k;
    }
    return sum;
}
