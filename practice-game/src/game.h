// The game's state. Each value is stored the way one lesson needs; docs/training.md lists them.
#pragma once
#include "hardware.h"

typedef s32 fixed; // 20.12
#define FIXED(whole) ((whole) * 4096)
#define WHOLE(value) ((value) >> 12)

enum { FULL_HEALTH = 500, GROUND = 160, SPIKES_END = 72, DOOR_X = 232, COIN_SPOTS = 8, LEDGES = 2, LEDGE_WIDTH = 64 };
enum Item { NO_ITEM, POTION, SPRING, SHIELD, ITEM_KINDS };

typedef struct { u8 x, y; } Spot;

// Two pointers deep: level->pouch->stars.
typedef struct {
  u32 thrown;
  u32 capacity;
  u16 stars;
} Pouch;

// Lives at another address on every level.
typedef struct {
  u32 number;
  Spot ledges[LEDGES];
  Spot coins[COIN_SPOTS];
  u32 coins_taken;
  u32 seconds_left;
  u32 ticks;
  Pouch *pouch;
  s32 slime_x, slime_step;
  s32 star_x, star_y, star_step;
} Level;

typedef struct {
  fixed x, y, fall_speed;
  u8 faces_left, walking, standing, mercy_frames;
} Hero;

// What the lower screen shows. Copied from the real values every frame: the false leads.
typedef struct {
  u16 health, bar_length;
  u32 seconds;
} Display;

extern Level *level; // Null on the title screen.
extern Hero hero;
extern Display display;
extern u16 health;
extern u8 coins, item, best_coins;
extern fixed jump_speed;
extern u32 jumps, frame;

// hero.c
void reset_hero(void);
void place_hero(void);
void move_hero(u32 held, u32 pressed);
void hurt_hero(void);

// level.c
void enter_level(u32 number);
void leave_level(void);
void run_level(u32 pressed);

// weather.c
enum { FLAKES = 24 };
typedef struct { u16 x, y; } Flake;
extern Flake flakes[FLAKES];
void run_weather(void);

// battery.c
void load_best_coins(void);
void save_best_coins(void);

// stage.c draws the upper screen and panel.c the lower.
void build_stage(void);
void draw_stage(int paused);
void build_panel(void);
void draw_panel(void);
