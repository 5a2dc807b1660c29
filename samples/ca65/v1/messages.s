MessagesLow:
        .byte   $B5,$E3,$0C,$2E
MessagesHigh:
        .byte   $C0,$C0,$C1,$C1

Title:
        .byte   "TICKER"
Weather:
        .asciiz "RAIN FROM THE WEST, CLEARING BY THE EVENING. "
        .asciiz "THE HOME SIDE WINS BY TWO GOALS TO ONE. "
        .asciiz "THE BRIDGE IS CLOSED UNTIL NOON. "
        .asciiz "COFFEE IS UP, AND TEA IS STEADY. "
