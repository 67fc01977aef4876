// The few DS registers that the game uses. Names and bits follow GBATEK.
#pragma once

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef int s32;

#define REG8(address) (*(volatile u8 *)(address))
#define REG16(address) (*(volatile u16 *)(address))
#define REG32(address) (*(volatile u32 *)(address))
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define DISPSTAT REG16(0x04000004)
#define TIMER0_CONTROL REG16(0x04000102)
#define KEYINPUT REG16(0x04000130)
#define IME REG32(0x04000208)
#define IE REG32(0x04000210)
#define IF REG32(0x04000214)

enum {
  KEY_A = 1 << 0,
  KEY_B = 1 << 1,
  KEY_START = 1 << 3,
  KEY_RIGHT = 1 << 4,
  KEY_LEFT = 1 << 5,
  KEY_X = 1 << 10,
  KEY_Y = 1 << 11,
  KEY_TOUCH = 1 << 12,
};

// Only the ARM7 can read X, Y and the stylus, or make sound. The two CPUs meet where retail games do.
#define SHARED_XY REG16(0x027FFFA8)
#define SHARED_TOUCH_X REG8(0x027FFFAA)
#define SHARED_TOUCH_Y REG8(0x027FFFAB)
#define SHARED_TOUCHING REG8(0x027FFFAC)
#define SHARED_TONE REG16(0x027FFFAE)

// A tone is the sound timer's reload value; a square wave takes eight samples.
#define TONE(hertz) (0x10000 - 16756991 / 8 / (hertz))

// The CPU keeps interrupts masked: V-blank only has to wake it, so no handler is needed.
static inline void enable_vblank(void) {
  DISPSTAT = 1 << 3;
  IE = 1;
  IME = 1;
}
