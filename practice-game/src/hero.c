// The hero: movement, damage and items.
#include "game.h"

enum { SIZE = 16, START_X = 88, DAMAGE = 25, MERCY_FRAMES = 40 };
#define WALK_SPEED (FIXED(3) / 2)
#define GRAVITY (FIXED(1) / 4)

Hero hero;
u16 health;
u8 coins, item;
fixed jump_speed;
__attribute__((section(".dtcm"))) u32 jumps; // Out of the ARM7's reach, so no plain code can change it.

void reset_hero(void) {
  health = FULL_HEALTH;
  coins = 0;
  item = POTION;
  jump_speed = FIXED(9) / 2;
  jumps = 0;
}

void place_hero(void) {
  hero.x = FIXED(START_X);
  hero.y = FIXED(GROUND - SIZE);
  hero.fall_speed = 0;
  hero.faces_left = hero.mercy_frames = 0;
}

__attribute__((noinline)) void hurt_hero(void) {
  if (hero.mercy_frames) return;
  health = health > DAMAGE ? health - DAMAGE : 0;
  hero.mercy_frames = MERCY_FRAMES;
  SHARED_TONE = TONE(147);
}

static void use_item(void) {
  if (item == NO_ITEM) return;
  if (item == POTION) health = FULL_HEALTH;
  if (item == SPRING) jump_speed += FIXED(1) / 2;
  if (item == SHIELD) hero.mercy_frames = 255;
  item = NO_ITEM;
  SHARED_TONE = TONE(784);
}

// The height of the nearest thing to stand on at or below `feet`.
static s32 floor_below(s32 x, s32 feet) {
  s32 floor = GROUND;
  for (u32 i = 0; i < LEDGES; i++) {
    Spot ledge = level->ledges[i];
    int over = x + SIZE > ledge.x && x < ledge.x + LEDGE_WIDTH;
    if (over && ledge.y >= feet && ledge.y < floor) floor = ledge.y;
  }
  return floor;
}

void move_hero(u32 held, u32 pressed) {
  hero.walking = (held & (KEY_LEFT | KEY_RIGHT)) != 0;
  if (hero.walking) {
    hero.faces_left = (held & KEY_LEFT) != 0;
    hero.x += hero.faces_left ? -WALK_SPEED : WALK_SPEED;
    if (hero.x < FIXED(SPIKES_END - 24)) hero.x = FIXED(SPIKES_END - 24);
  }
  if (pressed & KEY_A && hero.standing) {
    hero.fall_speed = -jump_speed;
    jumps++;
    SHARED_TONE = TONE(392);
  }
  if (pressed & (KEY_Y | KEY_TOUCH)) use_item();

  fixed rest = FIXED(floor_below(WHOLE(hero.x), WHOLE(hero.y) + SIZE) - SIZE);
  hero.fall_speed += GRAVITY;
  hero.y += hero.fall_speed;
  hero.standing = hero.y >= rest;
  if (hero.standing) {
    hero.y = rest;
    hero.fall_speed = 0;
  }
  if (hero.mercy_frames) hero.mercy_frames--;
  if (WHOLE(hero.x) < SPIKES_END - 4 && WHOLE(hero.y) > GROUND - SIZE - 6) hurt_hero();
}
