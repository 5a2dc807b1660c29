; Clears the display, and writes the text whose address is on the stack.
Display_Print:
	ld	xix, (xsp + 4)
	ld	a, 1:opc
	ld	(LCD_COMMAND:24), a
Display_Print_Loop:
	bit	7, (LCD_COMMAND:24)	; still busy?
	jr	nz, Display_Print_Loop
	ld	a, (xix+)
	cp	a, 0:i3
	ret	z
	ld	(LCD_DATA:24), a
	jr	Display_Print_Loop

	.p2align 1, 0xff
Display_OctaveTexts:
	.long Display_LowText
	.long Display_MiddleText
	.long Display_HighText

Display_LowText:
	aligned_string "Octave: low"
Display_MiddleText:
	aligned_string "Octave: middle"
Display_HighText:
	aligned_string "Octave: high"
Display_ReadyText:
	aligned_string "PK-49 ready"
