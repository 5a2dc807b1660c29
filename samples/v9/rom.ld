/* The boot block of the flash. The CPU finds its vectors at 0xffff00. */
MEMORY {
  ROM (rx) : ORIGIN = 0xfff800, LENGTH = 2K
}

SECTIONS {
  .text : { *(.text*) } > ROM
}
