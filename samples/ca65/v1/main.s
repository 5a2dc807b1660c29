; A news ticker for the Commodore 64. Start it with SYS 49152.
; The files follow in address order, and the variables follow the last of them.

        .setcpu "6502"

Pointer         := $FB
SCREEN          := $0400
RASTER          := $D012
BORDER          := $D020
GETIN           := $FFE4

        .include "loop.s"
        .include "keys.s"
        .include "scroll.s"
        .include "messages.s"
