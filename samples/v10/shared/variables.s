.equ RAM_START, 0x400
.equ STACK_TOP, 0x800

.equ Keys_Down, 0x400
.equ Voice_Notes, 0x408
.equ Midi_Head, 0x412
.equ Midi_Tail, 0x413
.equ Midi_Queue, 0x420
.equ Preset_Current, 0x460
.equ Panel_Octave, 0x462
