#include "video.h"
#include "art.h"

#define UPPER_TILES ((volatile u32 *)0x06000000)
#define LOWER_TILES ((volatile u32 *)0x06200000)
#define SPRITE_TILES ((volatile u32 *)0x06400000)
#define PALETTES ((volatile u16 *)0x05000000)
#define SPRITES ((volatile u16 *)0x07000000)

// Letters follow the scenery: one tile each, then four each at twice the size.
enum { FIRST_LETTER = '-', SMALL_FONT = 16, LARGE_FONT = 64, INK = 15, MOST_SPRITES = 48, HIDDEN = 1 << 9 };

static u32 sprites_used;

static void load_tile(volatile u32 *tile, const char *picture, int picture_width) {
  for (int y = 0; y < 8; y++) {
    u32 row = 0;
    for (int x = 0; x < 8; x++) {
      char pixel = picture[y * picture_width + x];
      row |= (pixel == '.' ? 0 : pixel <= '9' ? pixel - '0' : pixel - 'a' + 10) << 4 * x;
    }
    tile[y] = row;
  }
}

static void load_letter(u32 index) {
  for (int y = 0; y < 7; y++) {
    u32 small = 0, large[2] = {0, 0};
    for (int x = 1; x <= 5; x++) {
      if (!(font[index][y] >> (5 - x) & 1)) continue;
      small |= INK << 4 * x;
      large[x / 4] |= (u32)(INK * 0x11) << 8 * (x % 4);
    }
    u32 at = (SMALL_FONT + index) * 8 + y;
    UPPER_TILES[at] = LOWER_TILES[at] = small;
    for (int part = 0; part < 4; part++) {
      at = (LARGE_FONT + index * 4 + y / 4 * 2 + part / 2) * 8 + y % 4 * 2 + part % 2;
      UPPER_TILES[at] = LOWER_TILES[at] = large[part / 2];
    }
  }
}

static void load_palettes(void) {
  for (u32 i = 0; i < INKS * 16; i++) {
    u16 colour = i % 16 == INK ? inks[i / 16] : colours[i % 16];
    PALETTES[i] = PALETTES[0x100 + i] = PALETTES[0x200 + i] = colour;
  }
  PALETTES[0x200] = RGB(2, 3, 6);
}

void start_video(void) {
  REG16(0x04000304) = 0x8203; // Both 2D engines on, the main one on top.
  REG8(0x04000240) = 0x81;    // VRAM A: upper backgrounds.
  REG8(0x04000241) = 0x82;    // VRAM B: upper sprites.
  REG8(0x04000242) = 0x84;    // VRAM C: lower background.
  load_palettes();
  for (u32 i = 1; i < TILE_KINDS; i++) {
    load_tile(UPPER_TILES + i * 8, scenery[i - 1], 8);
    load_tile(LOWER_TILES + i * 8, scenery[i - 1], 8);
  }
  for (u32 i = 0; i < COUNT(font); i++) load_letter(i);
  for (u32 i = 0; i < COUNT(large_sprites) * 4; i++) {
    load_tile(SPRITE_TILES + i * 8, large_sprites[i / 4] + i % 2 * 8 + i / 2 % 2 * 128, 16);
  }
  for (u32 i = 0; i < COUNT(small_sprites); i++) load_tile(SPRITE_TILES + (COIN + i) * 8, small_sprites[i], 8);
  for (u32 i = 0; i < 128; i++) SPRITES[i * 4] = HIDDEN;
  REG16(0x04000008) = REG16(0x04001008) = 30 << 8;
  REG16(0x0400000A) = 31 << 8 | 1;
  REG16(0x0400006C) = REG16(0x0400106C) = 0; // Full brightness.
  REG32(0x04000000) = 0x11310;               // Text, scenery and sprites.
  REG32(0x04001000) = 0x10100;               // Text alone.
}

void fill(volatile u16 *map, int x, int y, int width, int height, u16 tile) {
  for (int row = y; row < y + height; row++) {
    for (int column = x; column < x + width; column++) map[row * 32 + column] = tile;
  }
}

void clear(volatile u16 *map) { fill(map, 0, 0, 32, 24, BLANK); }

void print(volatile u16 *map, int x, int y, enum Ink ink, const char *text) {
  for (map += y * 32 + x; *text; text++) *map++ = *text == ' ' ? BLANK : (SMALL_FONT + *text - FIRST_LETTER) | ink << 12;
}

void print_large(volatile u16 *map, int x, int y, enum Ink ink, const char *text) {
  for (map += y * 32 + x; *text; text++, map += 2) {
    u16 first = (LARGE_FONT + (*text - FIRST_LETTER) * 4) | ink << 12;
    for (int part = 0; part < 4; part++) map[part / 2 * 32 + part % 2] = *text == ' ' ? BLANK : first + part;
  }
}

void add_sprite(enum Sprite sprite, int x, int y, int mirrored) {
  if (y < -16 || y >= 192 || sprites_used == MOST_SPRITES) return;
  volatile u16 *attributes = SPRITES + 4 * sprites_used++;
  attributes[0] = y & 0xFF;
  attributes[1] = (x & 0x1FF) | mirrored << 12 | (sprite < COIN) << 14;
  attributes[2] = sprite | 1 << 10;
}

void finish_sprites(void) {
  for (u32 i = sprites_used; i < MOST_SPRITES; i++) SPRITES[i * 4] = HIDDEN;
  sprites_used = 0;
}
