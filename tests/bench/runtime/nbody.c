/* The counterpart in C of programs/nbody.hpl. It reads the number of steps. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Lengths are in astronomical units and times in years, and the constant of gravity is 1. */
#define SUN (4 * M_PI * M_PI)
#define YEAR 365.24
#define STEP 0.01

enum { BODIES = 5, AXES = 3 };

typedef struct {
  double place[AXES], velocity[AXES], mass;
} Body;

static Body bodies[BODIES] = {
    {{0, 0, 0}, {0, 0, 0}, SUN},
    {{4.841431442464721, -1.1603200440274284, -0.10362204447112311},
     {0.001660076642744037 * YEAR, 0.007699011184197404 * YEAR, -6.90460016972063e-05 * YEAR},
     0.0009547919384243266 * SUN},
    {{8.34336671824458, 4.124798564124305, -0.4035234171143214},
     {-0.002767425107268624 * YEAR, 0.004998528012349172 * YEAR, 2.3041729757376393e-05 * YEAR},
     0.0002858859806661308 * SUN},
    {{12.894369562139131, -15.111151401698631, -0.22330757889265573},
     {0.002964601375647616 * YEAR, 0.0023784717395948095 * YEAR, -2.9658956854023756e-05 * YEAR},
     4.366244043351563e-05 * SUN},
    {{15.379697114850917, -25.919314609987964, 0.17925877295037118},
     {0.0026806777249038932 * YEAR, 0.001628241700382423 * YEAR, -9.515922545197159e-05 * YEAR},
     5.1513890204661145e-05 * SUN},
};

static double squared(const double vector[AXES]) {
  return vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2];
}

static void subtract(double difference[AXES], const double a[AXES], const double b[AXES]) {
  difference[0] = a[0] - b[0];
  difference[1] = a[1] - b[1];
  difference[2] = a[2] - b[2];
}

static void add_scaled(double sum[AXES], const double vector[AXES], double scale) {
  sum[0] += vector[0] * scale;
  sum[1] += vector[1] * scale;
  sum[2] += vector[2] * scale;
}

static double energy(void) {
  double sum = 0;
  for (int i = 0; i < BODIES; i++) {
    sum += 0.5 * bodies[i].mass * squared(bodies[i].velocity);
    for (int j = 0; j < i; j++) {
      double apart[AXES];
      subtract(apart, bodies[i].place, bodies[j].place);
      sum -= bodies[i].mass * bodies[j].mass / sqrt(squared(apart));
    }
  }
  return sum;
}

static void advance(void) {
  for (int i = 0; i < BODIES; i++) {
    for (int j = i + 1; j < BODIES; j++) {
      double apart[AXES];
      subtract(apart, bodies[i].place, bodies[j].place);
      double square = squared(apart);
      double pull = STEP / (square * sqrt(square));
      add_scaled(bodies[i].velocity, apart, -bodies[j].mass * pull);
      add_scaled(bodies[j].velocity, apart, bodies[i].mass * pull);
    }
  }
  for (int i = 0; i < BODIES; i++)
    add_scaled(bodies[i].place, bodies[i].velocity, STEP);
}

int main(void) {
  char line[32];
  if (!fgets(line, sizeof line, stdin)) {
    fputs("nbody: give the number of steps on standard input\n", stderr);
    return 2;
  }
  /* The Sun moves so that the whole has no momentum. */
  for (int i = 1; i < BODIES; i++)
    add_scaled(bodies[0].velocity, bodies[i].velocity, -bodies[i].mass / SUN);
  printf("%.9f\n", energy());
  for (long steps = strtol(line, NULL, 10); steps > 0; steps--)
    advance();
  printf("%.9f\n", energy());
  return 0;
}
