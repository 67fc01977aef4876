// Start-up and the frame loop on the ARM9.
#include "game.h"
#include "video.h"

extern u32 variables_start[], variables_end[];

u32 frame;
static u32 paused;

static u32 read_keys(void) {
  u32 released = KEYINPUT | (SHARED_XY & (KEY_X | KEY_Y));
  return (~released & 0xFFF) | (SHARED_TOUCHING ? KEY_TOUCH : 0);
}

static void sleep_until_vblank(void) {
  IF = 1;
  __asm__ volatile("mcr p15, 0, %0, c7, c0, 4" : : "r"(0) : "memory");
}

static void change_scene(u32 level_number) {
  leave_level();
  if (level_number) enter_level(level_number);
  save_best_coins();
  build_stage();
  build_panel();
}

static void play(u32 held, u32 pressed) {
  if (pressed & KEY_START) paused = !paused;
  if (paused) return;
  move_hero(held, pressed);
  run_level(pressed);
  if (health == 0 || level->seconds_left == 0) {
    SHARED_TONE = TONE(110);
    change_scene(0);
  } else if (WHOLE(hero.x) >= DOOR_X || pressed & KEY_X) {
    SHARED_TONE = TONE(1047);
    change_scene(level->number + 1);
  }
}

void run(void) {
  for (u32 *word = variables_start; word < variables_end; word++) *word = 0;
  enable_vblank();
  start_video();
  load_best_coins();
  change_scene(0);
  for (u32 was_held = 0xFFFF;; frame++) {
    sleep_until_vblank();
    u32 held = read_keys(), pressed = held & ~was_held;
    was_held = held;
    if (level) {
      play(held, pressed);
    } else if (pressed & (KEY_START | KEY_A | KEY_TOUCH)) {
      reset_hero();
      change_scene(1);
    }
    run_weather();
    draw_stage(paused);
    draw_panel();
  }
}

// Maps DTCM at 027E0000, as retail games do, and keeps the stack there.
__attribute__((naked, section(".entry"))) void start(void) {
  __asm__("msr cpsr_c, #0xDF\n"
          "ldr r0, =0x027E000A\n"
          "mcr p15, 0, r0, c9, c1, 0\n"
          "ldr r0, =0x00012078\n"
          "mcr p15, 0, r0, c1, c0, 0\n"
          "ldr sp, =0x027E3F00\n"
          "b run");
}
