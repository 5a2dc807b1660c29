; The vectors have a fixed address, so the gap before them absorbs any shift.
Boot_Padding:
	.org 0x700, 0xff

Boot_Vectors:
	.long Boot_Reset
	.long 0x00fff845
	.long Boot_IgnoreInterrupt
	.long Midi_ReceiveInterrupt
	.long -1
	.long -1

Boot_Version:
	.byte 0x09
	.org 0x800, 0xff
