// Tiles, text and sprites. Both screens share one set of 16-colour tiles.
#pragma once
#include "hardware.h"

// 32 x 32 tile maps.
#define UPPER_TEXT ((volatile u16 *)0x0600F000)
#define UPPER_SCENERY ((volatile u16 *)0x0600F800)
#define LOWER_TEXT ((volatile u16 *)0x0620F000)

enum Tile { BLANK, GRASS, SOIL, LEDGE, SPIKES, SLOPE, HILL, BAR_FULL, BAR_EMPTY, TILE_KINDS };
enum Ink { WHITE, GOLD, RED, BLUE, GREY, INKS };
enum { MIRRORED = 1 << 10 };

// A sprite is its first tile: the large ones take four.
enum Sprite { HERO = 0, HERO_STEP = 4, SLIME = 8, DOOR = 12, COIN = 16, STAR, FLAKE };

void start_video(void);
void clear(volatile u16 *map);
void fill(volatile u16 *map, int x, int y, int width, int height, u16 tile);
void print(volatile u16 *map, int x, int y, enum Ink ink, const char *text);
void print_large(volatile u16 *map, int x, int y, enum Ink ink, const char *text);

void add_sprite(enum Sprite sprite, int x, int y, int mirrored);
void finish_sprites(void);
