MessagesLow:
        .lobytes Weather,Sport,Traffic,Markets
MessagesHigh:
        .hibytes Weather,Sport,Traffic,Markets

Title:
        .byte   "TICKER"
Weather:
        .asciiz "RAIN FROM THE WEST, CLEARING BY THE EVENING. "
Sport:
        .asciiz "THE HOME SIDE WINS BY TWO GOALS TO ONE. "
Traffic:
        .asciiz "THE BRIDGE IS OPEN AGAIN IN BOTH DIRECTIONS. "
Markets:
        .asciiz "COFFEE IS UP, AND TEA IS STEADY. "
