; The panel has a chip of its own, which reports each press once: 1 to 4, or 0 for none.
Panel_Poll:
	ld	a, (BUTTONS:8)
	sub	a, 1
	ret	c
	mul	a, 3
	lda	xix, (0xfffa83:24)
	ld	xix, (xix + wa)
	and	xix, 0xffffff
	jp	(xix)

Panel_Actions:
	addr24 Panel_NextPreset
	addr24 Panel_PreviousPreset
	addr24 _addr24_Panel_OctaveUp
	addr24 Panel_OctaveDown

Panel_NextPreset:
	ld	a, (Preset_Current:16)
	inc	1, a
	jp	Preset_Select

Panel_PreviousPreset:
	ld	a, (Preset_Current:16)
	dec	1, a
	jrl	-193

Panel_OctaveUp:
	cp	(Panel_Octave:16), 2
	ret	z
	inc	1, (Panel_Octave:16)
	jr	Panel_ShowOctave

Panel_OctaveDown:
	cp	(Panel_Octave:16), 0
	ret	z
	dec	1, (Panel_Octave:16)
Panel_ShowOctave:
	call	Voice_SilenceAll
	ld	a, (Panel_Octave:16)
	sll	a, 2
	ld	xix, Display_OctaveTexts
	ld	xwa, (xix + a)
	push	xwa
	calr	Display_Print
	inc	4, xsp
	ret
