; Text with a terminating zero, padded to an even address.
.macro aligned_string text:vararg
	.asciz \text
	.p2align 1, 0xff
.endm

; An address in three bytes.
.macro addr24 target
	.reloc ., R_TLCS900_24, \target
	.space 3
.endm
