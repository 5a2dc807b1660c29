; The serial interrupt only queues the byte. Midi_Poll does the rest.
Midi_ReceiveInterrupt:
	push	xwa
	push	xix
	ld	xix, Midi_Queue
	ldb_d8	a, Midi_Head
	ld	w, (SERIAL_DATA:8)
	ld	(xix + a), w
	inc	1, a
	and	a, 0x1f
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
	and	h, 0x1f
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
	and hl,0x70
	srl	hl, 2
	lda_24	xix, 0xfff929
	ld	xix, (xix + hl)
	jp	(xix)

Midi_OnNoteOff:
	calr	Midi_ReadByte
	ld	a, l
	calr	Midi_ReadByte
	jp	0xfff97a

	calr	Midi_ReadByte
	ld	a, l
	calr	Midi_ReadByte
	ld	w, l
	jp	0xfff960

	calr	-96
	ld	a, l
	jp	Preset_Select

Midi_Ignore:
	ret

; By the upper half of the status byte, from 0x80 on.
Midi_Handlers:
	.byte 0x05, 0xf9, 0xff, 0x00, 0x11, 0xf9, 0xff, 0x00
	.byte 0x28, 0xf9, 0xff, 0x00, 0x28, 0xf9, 0xff, 0x00
	.byte 0x1f, 0xf9, 0xff, 0x00, 0x28, 0xf9, 0xff, 0x00
	.byte 0x28, 0xf9, 0xff, 0x00, 0x28, 0xf9, 0xff, 0x00
