; The serial interrupt only queues the byte. Midi_Poll does the rest.
Midi_ReceiveInterrupt:
	push	xwa
	push	xix
	ld	xix, Midi_Queue
	ld	a, (Midi_Head:16)
	ld	w, (SERIAL_DATA:8)
	ld	(xix + a), w
	inc	1, a
	and	a, 0x3f
	ld	(Midi_Head:16), a
	pop	xix
	pop	xwa
	reti

; Waits for the next byte, and gives it in l.
Midi_ReadByte:
	ld	h, (Midi_Tail:16)
	cp	h, (Midi_Head:16)
	jr	z, Midi_ReadByte
	ld	xix, Midi_Queue
	ld	l, (xix + h)
	inc	1, h
	and	h, 0x3f
	ld	(Midi_Tail:16), h
	ret

; Handles one message, if one has begun. Every channel is ours.
Midi_Poll:
	ld	a, (Midi_Tail:16)
	cp	a, (Midi_Head:16)
	ret	z
	calr	Midi_ReadByte
	sub	l, 0x80
	ret	c
	and	hl, 0x70
	srl	hl, 2
	lda	xix, (Midi_Handlers:24)
	ld	xix, (xix + hl)
	jp	(xix)

Midi_OnNoteOff:
	calr	Midi_ReadByte
	ld	a, l
	calr	Midi_ReadByte
	jp	Voice_NoteOff

Midi_OnNoteOn:
	calr	Midi_ReadByte
	ld	a, l
	calr	Midi_ReadByte
	cp	l, 0:i3	; velocity 0 is another way to end a note
	jrl	z, Voice_NoteOff
	ld	w, l
	jp	0xfff965

Midi_OnProgramChange:
	calr	-101
	ld	a, l
	jp	Preset_Select

Midi_Ignore:
	ret

; By the upper half of the status byte, from 0x80 on.
Midi_Handlers:
	.long Midi_OnNoteOff
	.long 0x00fff911
	.long Midi_Ignore
	.long Midi_Ignore
	.long 0x00fff924
	.long Midi_Ignore
	.long Midi_Ignore
	.long Midi_Ignore
