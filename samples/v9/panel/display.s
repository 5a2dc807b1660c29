; Clears the display, and writes the text whose address is on the stack.
Display_Print:
	ld xix, (xsp+0x4)
	ld	a, 1:opc
	ld	(LCD_COMMAND:24), a
Display_Print_Loop:
	bit	7, (LCD_COMMAND:24)	; still busy?
	jr	nz, Display_Print_Loop
	ld	a, (xix+)
	cps	a, 0
	ret	z
	ld	(LCD_DATA:24), a
	jr	Display_Print_Loop

	.p2align 1, 0xff
Display_OctaveTexts:
	.incbin "panel/octave_texts.bin"

	aligned_string "Octave: low"
	aligned_string "Octave: middle"
	aligned_string "Octave: high"
	aligned_string "PK-49 ready"
