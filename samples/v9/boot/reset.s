; Sets up the hardware, greets, and then polls the three inputs for ever.
Boot_Reset:
	ld	xsp, STACK_TOP
	calr	44
	ld	(SERIAL_MODE:8), 0x29	; 31,250 baud, receiver on
	ld	xwa, 0xfff97f
	ld	(LCD_BACKLIGHT:24), xwa	; warm white
	call	0xfff993
	pushw	0xff
	pushw	0xfb24
	call	16775886
	inc	4, xsp
	ei	0
Boot_MainLoop:
	calr	Keys_Scan
	calr	178
	call	0xfffa5e
	jr	Boot_MainLoop

	ld	xix, RAM_START
	ldw	bc, 256
	xor A, A
	ld	(xix+), a
	djnz	bc, -6
	ret

Boot_IgnoreInterrupt:
	reti
