// The ARM7's whole job: pass on X, Y and the stylus, and play tones.
#include "hardware.h"

#define EXTKEYIN REG16(0x04000136)
#define SPI_CONTROL REG16(0x040001C0)
#define SPI_DATA REG16(0x040001C2)
#define HALT_CONTROL REG8(0x04000301)
#define POWER_CONTROL REG16(0x04000304)
#define TONE_CONTROL REG32(0x04000480)
#define TONE_TIMER REG16(0x04000488)
#define SOUND_CONTROL REG16(0x04000500)

enum { PEN_UP = 1 << 6, MEASURE_X = 0xD0, MEASURE_Y = 0x90, TONE_FRAMES = 5 };

static u8 exchange(u8 byte, int keep_selected) {
  SPI_CONTROL = 0x8201 | keep_selected << 11;
  SPI_DATA = byte;
  while (SPI_CONTROL & 0x80) {}
  return SPI_DATA;
}

// Emulators report sixteen steps a pixel, so the firmware's calibration is not read.
static u8 measure(u8 command) {
  exchange(command, 1);
  u32 high = exchange(0, 1);
  return (high << 8 | exchange(0, 0)) >> 7;
}

void run(void) {
  u32 tone_frames_left = 0;
  POWER_CONTROL = 1;
  SOUND_CONTROL = 0x807F;
  TIMER0_CONTROL = 0x83; // Codes borrow this timer as a throttle, as they do in retail games.
  enable_vblank();
  for (;;) {
    u16 keys = EXTKEYIN;
    SHARED_XY = (keys & 0x0B) << 10;
    if (!(keys & PEN_UP)) {
      SHARED_TOUCH_X = measure(MEASURE_X);
      SHARED_TOUCH_Y = measure(MEASURE_Y);
    }
    SHARED_TOUCHING = !(keys & PEN_UP);

    if (SHARED_TONE) {
      TONE_TIMER = SHARED_TONE;
      TONE_CONTROL = 0xE3400018; // A quiet, centred square wave.
      SHARED_TONE = 0;
      tone_frames_left = TONE_FRAMES;
    } else if (tone_frames_left && --tone_frames_left == 0) {
      TONE_CONTROL = 0;
    }
    IF = 1;
    HALT_CONTROL = 0x80;
  }
}

__attribute__((naked, section(".entry"))) void start(void) {
  __asm__("msr cpsr_c, #0xDF\n"
          "ldr sp, =0x0380FD00\n"
          "b run");
}
