// Keeps the best haul of coins in the cartridge's EEPROM, so that there is a battery save to handle.
#include "game.h"

#define CARD_SPI_CONTROL REG16(0x040001A0)
#define CARD_SPI_DATA REG8(0x040001A2)
#define EXTERNAL_MEMORY REG16(0x04000204)

enum { WRITE = 2, READ = 3, ALLOW_WRITE = 6, BLANK = 0xFF, ARM7_OWNS_CARD = 1 << 11 };

u8 best_coins;

static u8 exchange(u8 byte, int last) {
  CARD_SPI_CONTROL = last ? 0xA000 : 0xA040;
  CARD_SPI_DATA = byte;
  while (CARD_SPI_CONTROL & 0x80) {}
  return CARD_SPI_DATA;
}

static u8 access_first_byte(u8 command, u8 byte) {
  exchange(command, 0);
  exchange(0, 0);
  exchange(0, 0);
  u8 reply = exchange(byte, 1);
  CARD_SPI_CONTROL = 0;
  return reply;
}

void load_best_coins(void) {
  EXTERNAL_MEMORY &= ~ARM7_OWNS_CARD;
  u8 saved = access_first_byte(READ, 0);
  best_coins = saved == BLANK ? 0 : saved;
}

void save_best_coins(void) {
  if (coins <= best_coins) return;
  best_coins = coins;
  exchange(ALLOW_WRITE, 1);
  access_first_byte(WRITE, best_coins);
}
