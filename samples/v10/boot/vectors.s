; The vectors have a fixed address, so the gap before them absorbs any shift.
Boot_Padding:
	.org 0x700, 0xff

Boot_Vectors:
	.long Boot_Reset
	.long Boot_IgnoreInterrupt
	.long Boot_IgnoreInterrupt
	.long Midi_ReceiveInterrupt
	.fill 8, 1, 0xff

Boot_Version:
	.byte 0x0a
	.org 0x800, 0xff
