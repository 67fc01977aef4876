// Snow, and the wind that blows it: the restless memory that makes a search take a few steps.
#include "game.h"

enum { GUSTS = 2048, GUSTS_A_FRAME = 24 };

Flake flakes[FLAKES];
static u16 gusts[GUSTS];
static u32 seed;

static u32 random16(void) {
  seed = seed * 1664525 + 1013904223;
  return seed >> 16;
}

void run_weather(void) {
  for (u32 i = 0; i < GUSTS_A_FRAME; i++) {
    u32 which = random16() % GUSTS;
    gusts[which] = random16() >> (which & 15);
  }
  for (u32 i = 0; i < FLAKES; i++) {
    Flake *flake = &flakes[i];
    if (frame == 0) *flake = (Flake){random16(), random16()};
    flake->x += gusts[i * 16] >> 10;
    flake->y += 64 + 4 * i;
  }
}
