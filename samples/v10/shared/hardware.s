; Ports of the CPU
.equ KEY_ROW_SELECT, 0x1c
.equ KEY_COLUMNS, 0x20
.equ BUTTONS, 0x24
.equ SERIAL_DATA, 0xd0
.equ SERIAL_MODE, 0xd2

; The tone generator, and the display with its RGB backlight
.equ TONE_VOICE, 0x100000
.equ TONE_PITCH, 0x100002
.equ TONE_LEVEL, 0x100004
.equ TONE_PATCH, 0x100010
.equ LCD_COMMAND, 0x200000
.equ LCD_DATA, 0x200001
.equ LCD_BACKLIGHT, 0x200004

.equ KEY_ROWS, 7
.equ VOICES, 8
.equ PRESETS, 4
