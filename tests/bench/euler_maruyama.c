// The baseline for models/small_noise.mo: a plain Euler-Maruyama loop, with xoshiro256+ (Blackman
// and Vigna) and a ziggurat of 256 layers (Marsaglia and Tsang). It prints the mean, then the milliseconds.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>

enum { PATHS = 200000, STEPS = 1000, LAYERS = 256 };
static const double TAIL = 3.6541528853610088, AREA = 0.00492867323399;
static double edge[LAYERS + 1], height[LAYERS + 1];
static uint64_t state[4] = {0x243f6a8885a308d3, 0x13198a2e03707344, 0xa4093822299f31d0, 0x082efa98ec4e6c89};

static inline uint64_t bits(void) {
  uint64_t result = state[0] + state[3], shifted = state[1] << 17;
  state[2] ^= state[0];
  state[3] ^= state[1];
  state[1] ^= state[2];
  state[0] ^= state[3];
  state[2] ^= shifted;
  state[3] = state[3] << 45 | state[3] >> 19;
  return result;
}

static double uniform(void) { return ((bits() >> 11) + 0.5) * 0x1p-53; }

static inline double normal(void) {
  for (;;) {
    uint64_t drawn = bits();
    int layer = drawn >> 3 & (LAYERS - 1);
    double x = ((int64_t)drawn >> 11) * 0x1p-52 * edge[layer];
    if (fabs(x) < edge[layer + 1]) return x;
    while (layer == 0) {
      double beyond = -log(uniform()) / TAIL;
      if (-2 * log(uniform()) > beyond * beyond) return copysign(TAIL + beyond, x);
    }
    if (height[layer] + uniform() * (height[layer + 1] - height[layer]) < exp(-x * x / 2)) return x;
  }
}

int main(void) {
  edge[1] = TAIL;
  height[1] = exp(-TAIL * TAIL / 2);
  edge[0] = AREA / height[1];
  for (int i = 2; i < LAYERS; i++) {
    height[i] = height[i - 1] + AREA / edge[i - 1];
    edge[i] = sqrt(-2 * log(height[i]));
  }
  height[LAYERS] = 1;

  double h = 1.0 / STEPS, spread = 0.1 * sqrt(h), sum = 0;
  clock_t began = clock();
  for (int path = 0; path < PATHS; path++) {
    double x = 1;
    for (int step = 0; step < STEPS; step++) x += x * (spread * normal() - h);
    sum += x;
  }
  printf("%.6f %.1f\n", sum / PATHS, 1e3 * (clock() - began) / CLOCKS_PER_SEC);
}
