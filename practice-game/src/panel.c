// The lower screen: the numbers to search for, and the controls.
#include "game.h"
#include "video.h"

enum { BAR_TILES = 20 };

Display display;

static const char item_names[ITEM_KINDS][7] = {"NONE  ", "POTION", "SPRING", "SHIELD"};

// Left-aligned in `width` characters. The text lasts until the next call.
static const char *digits(u32 value, int width) {
  static char text[6];
  int length = 1;
  for (u32 rest = value / 10; rest && length < width; rest /= 10) length++;
  text[width] = 0;
  for (int i = width - 1; i >= length; i--) text[i] = ' ';
  for (int i = length - 1; i >= 0; i--, value /= 10) text[i] = '0' + value % 10;
  return text;
}

void build_panel(void) {
  clear(LOWER_TEXT);
  print(LOWER_TEXT, 1, 18, GREY, "LEFT/RIGHT WALK  A JUMP");
  print(LOWER_TEXT, 1, 20, GREY, "B THROW A STAR   Y USE ITEM");
  print(LOWER_TEXT, 1, 22, GREY, "X NEXT LEVEL     START PAUSE");
  if (!level) {
    print(LOWER_TEXT, 1, 2, WHITE, "SPIKES AND SLIMES HURT.");
    print(LOWER_TEXT, 1, 4, WHITE, "TAKE THE COINS TO THE DOOR.");
    print(LOWER_TEXT, 1, 9, GREY, "MOST COINS");
    print_large(LOWER_TEXT, 1, 11, GOLD, digits(best_coins, 3));
    return;
  }
  print(LOWER_TEXT, 1, 1, GREY, "HEALTH");
  print(LOWER_TEXT, 1, 6, GREY, "COINS     TIME      STARS");
  print(LOWER_TEXT, 1, 12, GREY, "LEVEL        ITEM");
  print(LOWER_TEXT, 1, 14, GREY, "JUMPS        SPEED");
}

static void draw_jump_speed(void) {
  u32 hundredths = (jump_speed & 0xFFF) * 100 >> 12;
  print(LOWER_TEXT, 20, 14, WHITE, digits(WHOLE(jump_speed), 1));
  print(LOWER_TEXT, 22, 14, WHITE, digits(hundredths + 100, 2));
  print(LOWER_TEXT, 21, 14, WHITE, ".");
}

void draw_panel(void) {
  if (!level) return;
  display.health = health;
  display.bar_length = (health > FULL_HEALTH ? FULL_HEALTH : health) * BAR_TILES / FULL_HEALTH;
  display.seconds = level->seconds_left;

  print_large(LOWER_TEXT, 1, 3, RED, digits(display.health, 5));
  fill(LOWER_TEXT, 11, 3, display.bar_length, 1, BAR_FULL);
  fill(LOWER_TEXT, 11 + display.bar_length, 3, BAR_TILES - display.bar_length, 1, BAR_EMPTY);
  print_large(LOWER_TEXT, 1, 8, GOLD, digits(coins, 3));
  print_large(LOWER_TEXT, 11, 8, WHITE, digits(display.seconds, 4));
  print_large(LOWER_TEXT, 21, 8, BLUE, digits(level->pouch->stars, 5));
  print(LOWER_TEXT, 7, 12, WHITE, digits(level->number, 3));
  print(LOWER_TEXT, 20, 12, WHITE, item < ITEM_KINDS ? item_names[item] : "JUNK  ");
  print(LOWER_TEXT, 7, 14, WHITE, digits(jumps, 5));
  draw_jump_speed();
}
