ENTRY(start)
SECTIONS {
  . = 0x037F8000;
  .text : { *(.entry) *(.text*) *(.rodata*) }
  /DISCARD/ : { *(.ARM.exidx*) }
}
