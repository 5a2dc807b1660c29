/** Starting points for the fuzzer, where the tests have no table of cases to draw on. */

const CODE = `\t.text
Start:
\tld\txwa, Table
\tld\tbc, Table@lo16
\tld\t(0x2000:16), a
\tld\ta, (xix+4)
\tld\twa, (xhl+bc)
\tlda\txde, (Table:24)
\tcp\tl, 0:i3
\tjr\tz, Start
\tcalr\tDone
\tdjnz\tb, Start
\tpush\txiz
\tbit\t3, (xwa)
\tjp\tnz, (xhl)
Done:
\tret
Table:
\t.long\tStart, Done
`;

export const tlcs900Sources = [
  { files: { "main.s": CODE } },
  { files: { "main.s": CODE }, settings: { era: "legacy" } },
  {
    files: {
      "main.s": 'A: .byte 1\n.incbin "gone.bin"\nB: .long C\nnovel a\n.include "gone.s"\nret\n',
      dump: "\x01abc\x0a\0\0\0\xc9\x10\x07\x08\x0e",
      names: "A 0\nB 4\nC a\n",
    },
    settings: { rom: "/tree/dump", symbols: "/tree/names" },
  },
];

export const symbolFiles = [
  { "a.txt": "# Names\nReset    00E01234\nIdle     00E01240 ; loop\n" },
  { "a.txt": "Reset = 0xE01234;\r\nIdle = $E01240;\r\n" },
  { "a.txt": "00E01234 Reset\n00E01240 Idle" },
  { "a.nm": "\nmain.o:\n00e01234 00000004 T Reset\n         U Other\n00e01240 t Idle\n" },
  { "a.nm": "a.elf:00e01234 T Reset\tmain.s:3\na.elf:00e01240 t Idle\n" },
  { "a.nm": "Idle t 8006 \nOther U         \nReset T 8000 9\n" },
  {
    "a.nm":
      "Symbols from a.elf:\n\nName   Value   Class   Type   Size   Line  Section\n\n" +
      "Idle   |00008006|   t  |  NOTYPE|        |     |.text\n" +
      "Reset  |00008000|   T  |    FUNC|00000009|     |.text\n",
  },
  { "a.vs": "al C:8000 .Reset\nal 008006 .Idle\nbreak 8006\n" },
  { "a.nes.0.nl": "$C000#Reset#Power on\n$C001##One,\n\\two\n$C00B/4#Palette#\n" },
  { "a.mlb": "NesPrgRom:0000:Reset:Power on\nP:0001::One\nNesInternalRam:0300-0301:Frame\n" },
  {
    "a.dbg":
      'version\tmajor=2,minor=0\nscope\tid=0,name="",mod=0\n' +
      'sym\tid=0,name="Idle",addrsize=absolute,scope=0,def=1,val=0x8006,seg=0,type=lab\n' +
      'sym\tid=1,name="SCREEN",addrsize=absolute,scope=0,def=2,val=0x400,type=equ\n',
  },
];

const MAKEFILE = `include config.mk
-include $(wildcard *.d)
TOOLS ?= $(HOME)/llvm/bin
VERSIONS := v1 v2
ROMS = $(addprefix out/,$(addsuffix .rom,$(VERSIONS)))
OBJECTS = $(patsubst %.rom,%.o,$(ROMS)) $(ROMS:.rom=.elf)
FLAGS += -I $(dir $<) $(if $(DEBUG),-g,) $(shell date) \\
\t$(foreach v,$(VERSIONS),-D$(v)) $(subst a,b,$(notdir $@)) $(filter-out v2,$(VERSIONS))
ifeq ($(OS),Windows_NT)
MC = llvm-mc.exe
else ifdef CROSS
MC = $(CROSS)as
else
export MC = $(TOOLS)/llvm-mc
endif
define version
out/$(1).o: $(1)/main.s | out
\t$$(MC) $$(FLAGS) -o $$@ $$<
endef
$(foreach v,$(VERSIONS),$(eval $(call version,$(v))))
.PHONY: all
all: $(ROMS) ; @echo done # all
out/v1.o: v1/main.s
\tcd v1 && $(MC) -o ../$@ main.s
$(ROMS:.rom=.elf): out/%.elf: out/%.o
\tld.lld -T rom.ld -o $@ $^
out/%.rom: out/%.elf
\t@llvm-objcopy -O binary $< $@
\t-python3 fix.py $@ dumps/$*.rom
\t$(MAKE) -C v1 check; sh build.sh
`;

const SCRIPT = `#!/bin/sh
set -e
OUT="\${1:-out}"
for v in v1 v2; do
  ca65 -o "$OUT/$v.o" $v/main.s && ld65 -o $OUT/$v.rom $OUT/$v.o 2>&1 | tee log
done
if [ -f dumps/v1.rom ]; then dd if=dumps/v1.rom of=out/v1.rom bs=1 skip=$((4 * 2)) conv=notrunc; fi
(cd out; cp ../dumps/v1.rom \`basename x\`; printf '\\x01' >> v1.rom)
python3 - <<END
open("out/v1.rom", "r+b").write(b"1")
END
`;

const PYTHON = `import sys
with open(sys.argv[1], "rb") as f:
    ours = bytearray(f.read())
theirs = Path("dumps/v1.rom").read_bytes()
ours[4:8] = theirs[4:8]  # the checksum
open(sys.argv[1], "wb").write(ours)
`;

export const recipes = [
  { Makefile: MAKEFILE, "config.mk": "DEBUG = 1\n", "fix.py": PYTHON },
  { Makefile: "v1.o: v1/main.s\n\tas -o $@ $<\n" },
  { "build.sh": SCRIPT },
];
