// Levels: their layout, coins, slime, thrown stars and clock. Built as Thumb, so the game has both kinds of code.
#include "game.h"

enum { LEVEL_SECONDS = 300, STARS = 20, SLIME_GONE = -99 };

// A stand-in for a heap. Levels and pouches land at unrelated places in it, so only the pointers lead to them.
#define HEAP ((u8 *)0x02200000)
static const u32 level_places[] = {0x15F40, 0x4A2C0, 0x2C810, 0x71B60, 0x08E30, 0x5D4A0, 0x3B7F0, 0x66C50};
static const u32 pouch_places[] = {0xC3180, 0x94E20, 0xF0A70, 0xA76D0, 0xD8310, 0x86BC0, 0xE5540, 0xB9F90};

static const Spot ledge_layouts[][LEDGES] = {
    {{112, 128}, {168, 96}}, {{152, 128}, {80, 96}}, {{96, 128}, {32, 96}}, {{128, 128}, {128, 96}}};

Level *level;

static void wipe(void *block, u32 size) {
  for (u32 *word = block; size; size -= 4) *word++ = 0;
}

void enter_level(u32 number) {
  level = (Level *)(HEAP + level_places[(number - 1) % COUNT(level_places)]);
  wipe(level, sizeof(Level));
  level->number = number;
  level->seconds_left = LEVEL_SECONDS;
  for (u32 i = 0; i < LEDGES; i++) {
    const Spot *ledge = &ledge_layouts[(number - 1) % COUNT(ledge_layouts)][i];
    level->ledges[i] = (Spot){ledge->x, ledge->y};
    level->coins[i] = (Spot){ledge->x + 28, ledge->y - 14};
  }
  for (u32 i = LEDGES; i < COIN_SPOTS; i++) level->coins[i] = (Spot){80 + 20 * i, GROUND - 14};
  level->slime_x = level->ledges[1].x;
  level->slime_step = 1;
  level->pouch = (Pouch *)(HEAP + pouch_places[(number - 1) % COUNT(pouch_places)]);
  level->pouch->stars = level->pouch->capacity = STARS;
  place_hero();
}

void leave_level(void) {
  if (!level) return;
  wipe(level->pouch, sizeof(Pouch));
  wipe(level, sizeof(Level));
  level = 0;
}

static int near(s32 a, s32 b, s32 reach) { return a - b < reach && b - a < reach; }

static void collect_coins(s32 x, s32 y) {
  for (u32 i = 0; i < COIN_SPOTS; i++) {
    Spot *coin = &level->coins[i];
    if (level->coins_taken >> i & 1 || !near(x + 4, coin->x, 9) || !near(y + 4, coin->y, 12)) continue;
    level->coins_taken |= 1 << i;
    if (coins < 99) coins++;
    SHARED_TONE = TONE(1319);
  }
}

static void move_slime(s32 x, s32 y) {
  if (level->slime_x == SLIME_GONE) return;
  Spot *ledge = &level->ledges[1];
  if (frame & 1) level->slime_x += level->slime_step;
  if (level->slime_x <= ledge->x) level->slime_step = 1;
  if (level->slime_x >= ledge->x + LEDGE_WIDTH - 16) level->slime_step = -1;
  if (near(x, level->slime_x, 12) && near(y, ledge->y - 16, 10)) hurt_hero();
  if (level->star_step && near(level->star_x - 4, level->slime_x, 10) && near(level->star_y, ledge->y - 10, 12)) {
    level->slime_x = SLIME_GONE;
    item = level->number & 1 ? SPRING : SHIELD;
  }
}

static void move_star(s32 x, s32 y, int throwing) {
  if (throwing && level->pouch->stars) {
    level->pouch->stars--;
    level->pouch->thrown++;
    level->star_x = x + 4;
    level->star_y = y + 4;
    level->star_step = hero.faces_left ? -4 : 4;
    SHARED_TONE = TONE(659);
  }
  level->star_x += level->star_step;
  if (level->star_x < -8 || level->star_x > 256) level->star_step = 0;
}

void run_level(u32 pressed) {
  s32 x = WHOLE(hero.x), y = WHOLE(hero.y);
  collect_coins(x, y);
  move_star(x, y, pressed & KEY_B);
  move_slime(x, y);
  if (++level->ticks >= 60) {
    level->ticks = 0;
    if (level->seconds_left) level->seconds_left--;
  }
}
