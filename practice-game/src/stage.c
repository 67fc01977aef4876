// The upper screen: the level, or the title.
#include "game.h"
#include "video.h"

static void build_hill(int peak_x, int height) {
  for (int step = 0; step < height; step++) {
    int y = GROUND / 8 - height + step;
    UPPER_SCENERY[y * 32 + peak_x - step - 1] = SLOPE;
    fill(UPPER_SCENERY, peak_x - step, y, 2 * step, 1, HILL);
    UPPER_SCENERY[y * 32 + peak_x + step] = SLOPE | MIRRORED;
  }
}

void build_stage(void) {
  clear(UPPER_TEXT);
  clear(UPPER_SCENERY);
  build_hill(9, 9);
  build_hill(25, 7);
  fill(UPPER_SCENERY, 0, GROUND / 8, 32, 1, GRASS);
  fill(UPPER_SCENERY, 0, GROUND / 8 + 1, 32, 3, SOIL);
  if (!level) {
    print_large(UPPER_TEXT, 6, 4, GOLD, "FROST DASH");
    print(UPPER_TEXT, 3, 7, BLUE, "A GAME MADE TO BE CHEATED");
    return;
  }
  fill(UPPER_SCENERY, 0, GROUND / 8 - 1, SPIKES_END / 8, 1, SPIKES);
  for (u32 i = 0; i < LEDGES; i++) {
    fill(UPPER_SCENERY, level->ledges[i].x / 8, level->ledges[i].y / 8, LEDGE_WIDTH / 8, 1, LEDGE);
  }
}

static void draw_level(void) {
  enum Sprite pose = !hero.standing || (hero.walking && frame & 8) ? HERO_STEP : HERO;
  if (!(hero.mercy_frames & 4)) add_sprite(pose, WHOLE(hero.x), WHOLE(hero.y), hero.faces_left);
  if (level->star_step) add_sprite(STAR, level->star_x, level->star_y, 0);
  add_sprite(SLIME, level->slime_x, level->ledges[1].y - 16, level->slime_step < 0);
  add_sprite(DOOR, DOOR_X + 4, GROUND - 16, 0);
  for (u32 i = 0; i < COIN_SPOTS; i++) {
    if (level->coins_taken >> i & 1) continue;
    add_sprite(COIN, level->coins[i].x, level->coins[i].y + (frame / 16 + i) % 2, 0);
  }
}

void draw_stage(int paused) {
  if (level) {
    print_large(UPPER_TEXT, 10, 4, WHITE, paused ? "PAUSED" : "      ");
    draw_level();
  } else {
    print(UPPER_TEXT, 10, 13, WHITE, frame % 64 < 48 ? "PRESS START" : "           ");
    add_sprite(frame & 8 ? HERO_STEP : HERO, frame % 256, GROUND - 16, 0);
  }
  for (u32 i = 0; i < FLAKES; i++) add_sprite(FLAKE, flakes[i].x >> 8, (flakes[i].y >> 8) * GROUND / 256 - 4, 0);
  finish_sprites();
}
