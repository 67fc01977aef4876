ENTRY(start)
SECTIONS {
  . = 0x02000000;
  .text : { *(.entry) *(.text*) *(.rodata*) *(.data*) }
  /* Variables start at a fixed place, so that a change to the code does not move them. */
  . = 0x020F0000;
  .bss (NOLOAD) : { variables_start = .; *(.bss*) . = ALIGN(4); variables_end = .; }
  . = 0x027E0000;
  .dtcm (NOLOAD) : { *(.dtcm) }
  /DISCARD/ : { *(.ARM.exidx*) }
}
