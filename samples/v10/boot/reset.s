; Sets up the hardware, greets, and then polls the three inputs for ever.
Boot_Reset:
	ld	xsp, STACK_TOP
	calr	Boot_ClearRam
	ld	(SERIAL_MODE:8), 0x29	; 31,250 baud, receiver on
	ld	xwa, Voice_NoteOff
	ld	(LCD_BACKLIGHT:24), xwa	; warm white
	call	0xfff998
	pushw	0xff
	pushw	0xfb2c
	call	Display_Print
	inc	4, xsp
	ei	0
Boot_MainLoop:
	calr	Keys_Scan
	calr	Midi_Poll
	call	0xfffa66
	jr	Boot_MainLoop

; Clears the variables, which lie well below the stack.
Boot_ClearRam:
	ld	xix, RAM_START
	ldw	bc, 0x100
	xor	a, a
Boot_ClearRam_Loop:
	ld	(xix+), a
	djnz	bc, Boot_ClearRam_Loop
	ret

Boot_IgnoreInterrupt:
	reti
