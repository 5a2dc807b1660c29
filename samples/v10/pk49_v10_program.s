; PK-49: a keyboard with 49 keys, eight voices, a MIDI input and a one-line display.
; The files follow in address order.

	.include "shared/macros.s"
	.include "shared/hardware.s"
	.include "shared/variables.s"

.set _addr24_Panel_OctaveUp, 0xfffaa2

	.text
	.include "boot/reset.s"
	.include "input/keys.s"
	.include "input/midi.s"
	.include "sound/voices.s"
	.include "sound/presets.s"
	.include "panel/buttons.s"
	.include "panel/display.s"
	.include "boot/vectors.s"
